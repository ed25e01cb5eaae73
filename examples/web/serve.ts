import { startWebApp } from './start-web-app.js';

const { origin } = await startWebApp(Number(process.env.PORT ?? 4000));
console.log(`Open ${origin} and log in with any email address and the password "demo".`);
