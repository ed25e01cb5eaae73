const sdk = require('shop-sdk');
const runScenario = require('./scenario.cjs');

runScenario(sdk, process.env.SHOP_URL).then((result) => console.log(JSON.stringify(result)));
