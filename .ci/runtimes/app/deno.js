/* global Deno */
import { runScenario } from './scenario.js';

console.log(JSON.stringify(await runScenario(Deno.args[0])));
