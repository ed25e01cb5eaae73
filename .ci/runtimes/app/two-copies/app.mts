// An app of ES modules that uses a CommonJS SDK. The compiler has to accept it too.
import { AuthSession, ClientError, GraphQLClient } from 'graphql-keel';
import { variable } from 'graphql-keel/builder';
import { NormalizedCache } from 'graphql-keel/cache';
import { relay } from 'graphql-keel/pagination';
import * as sdk from './sdk.cjs';

declare const process: { argv: string[] };

function check(claim: string, holds: boolean): void {
  if (!holds) throw new Error(`It is not true that ${claim}.`);
}

const api: GraphQLClient = new sdk.Api(process.argv[2], { session: new AuthSession(), cache: new NormalizedCache() });
check('there are two copies', sdk.GraphQLClient !== GraphQLClient);
check("the SDK is the app's GraphQLClient", api instanceof GraphQLClient);

const refusal = await api.request('{ me { id } }').catch((error: unknown) => error);
check("the SDK's error is the app's ClientError", refusal instanceof ClientError);

const document = sdk.builder.query({ node: { $args: { id: variable('id') }, id: true } });
const { node } = await api.request(document, { id: 'product-1' });
const again = await relay(api).refetch(node!);
check("the app's relay fetches the SDK's result again", again?.id === 'product-1');
