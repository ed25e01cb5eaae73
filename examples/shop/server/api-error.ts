import { GraphQLError } from 'graphql';

export function apiError(code: string, message: string, details?: object): GraphQLError {
  return new GraphQLError(message, { extensions: { code, details } });
}
