import { showJson } from '../runtime/json.js';

/** One entry of a reply's `errors` list, as the server sent it. */
export interface GraphQLErrorJson {
  /** The server's description of what went wrong. */
  readonly message: string;
  /** The keys and list indexes that lead to the field that failed. Absent if the error is about the whole request. */
  readonly path?: readonly (string | number)[];
  /** The places in the document that the error is about. */
  readonly locations?: readonly {
    /**
     * The line, counted from 1.
     */
    readonly line: number;
    /**
     * The column, counted from 1.
     */
    readonly column: number;
  }[];
  /** Whatever else the server says about the error. Most put its `code` here. */
  readonly extensions?: Readonly<Record<string, unknown>>;
  /** Where GitHub puts its error code. */
  readonly type?: unknown;
  /** Where AWS AppSync puts its error code. */
  readonly errorType?: unknown;
}

/** Servers also send errors as one string, as a list of strings, or as an object of their own making. */
export function toErrorList(errors: unknown): GraphQLErrorJson[] | undefined {
  if (!errors) return undefined;
  const list = [errors].flat().map(toErrorJson);
  return list.length > 0 ? list : undefined;
}

function toErrorJson(error: unknown): GraphQLErrorJson {
  if (typeof error === 'string') return { message: error };
  const fields = Object(error) as GraphQLErrorJson;
  return typeof fields.message === 'string' ? fields : { ...fields, message: showJson(error) };
}
