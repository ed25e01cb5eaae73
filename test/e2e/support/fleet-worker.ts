// One server of the fleet, told what to do by its parent.
import { Redis } from 'ioredis';
import { FleetApi } from '../../../examples/redis-lock/fleet-api.js';

const [url, redisSocket] = process.argv.slice(2);
const api = new FleetApi(url, new Redis({ path: redisSocket }), 1000);

process.on('disconnect', () => process.exit());
process.on('message', async (command) => {
  if (command === 'hang') api.onTokenExpired = () => new Promise(() => process.send('holding the lock'));
  const calls = Array.from({ length: 5 }, () => api.getMe().then(({ email }) => email, String));
  process.send(await Promise.all(calls));
});
process.send('ready');
