import { checkOption } from '../runtime/check-options.js';

export function checkCount(value: number, name: string, least: number): void {
  checkOption(
    (Number.isInteger(value) || value === Infinity) && value >= least,
    name,
    `a whole number, ${least} or more`,
  );
}
