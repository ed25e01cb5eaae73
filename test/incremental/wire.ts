export const PRODUCT = 'query Product { product { id name ... @defer { stock } } }';

export const NAMED = { product: { id: '1', name: 'Tea' } };
export const WHOLE = { product: { id: '1', name: 'Tea', stock: 3 } };
export const FIRST = { data: NAMED, hasNext: true };
export const LAST = { incremental: [{ path: ['product'], data: { stock: 3 } }], hasNext: false };

export const MULTIPART = { 'content-type': 'multipart/mixed; boundary="-"' };
export const OPENING = '\r\n---';
export const CLOSING = '--\r\n';
export const encodePart = (part) =>
  `\r\ncontent-type: application/json\r\n\r\n${typeof part === 'string' ? part : JSON.stringify(part)}\r\n---`;
export const encodeBody = (parts) => OPENING + parts.map(encodePart).join('') + CLOSING;

export async function collect(results) {
  const all = [];
  for await (const result of results) all.push(result);
  return all;
}
