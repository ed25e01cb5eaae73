// As little server as will do, so that the client is what is measured.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { answer, largeReply, TOKEN } from '../workload.js';

const large = largeReply();
const authorization = `Bearer ${TOKEN}`;

const server = createServer({ keepAliveTimeout: 60_000 }, (request, response) => {
  let body = '';
  request.on('data', (chunk: Buffer) => (body += chunk.toString()));
  request.on('end', () => {
    response.statusCode = request.headers.authorization === authorization ? 200 : 401;
    response.setHeader('content-type', 'application/json');
    response.end(response.statusCode === 401 ? '' : request.url === '/large' ? large : answer(body));
  });
});
server.listen(0, '127.0.0.1', () => process.send?.((server.address() as AddressInfo).port));
process.on('disconnect', () => process.exit());
