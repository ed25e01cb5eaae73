import * as sdk from 'shop-sdk';
import runScenario from './scenario.cjs';

console.log(JSON.stringify(await runScenario(sdk, process.env.SHOP_URL)));
