import { inputError, limitError } from '../support/errors.js';
import { limits } from '../support/limits.js';
import { quote } from '../support/text.js';
import type { Fraction } from './fraction.js';

const QUOTIENT = /^([+-]?\d+)\s*\/\s*([+-]?\d+)$/;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** A number as it was written. */
export interface Literal extends Fraction {
  /** For a decimal, how many digits follow its leading zeros. */
  readonly significantDigits?: number;
}

/** Reads `7`, `-1/3` or `2.5e-3` without losing a digit. */
export function parseLiteral(raw: string, mostDigits: number = limits.digits): Literal {
  const text = raw.trim();
  if (text.length > mostDigits) {
    throw limitError('too-many-digits', `a number is longer than ${mostDigits} characters`);
  }
  const quotient = QUOTIENT.exec(text);
  if (quotient) {
    const [top, bottom] = [BigInt(quotient[1]), BigInt(quotient[2])];
    if (bottom === 0n) throw inputError('zero-denominator', `${quote(text)} has denominator zero`);
    return bottom < 0n
      ? { numerator: -top, denominator: -bottom }
      : { numerator: top, denominator: bottom };
  }
  const decimal = DECIMAL.exec(text);
  if (!decimal) {
    throw inputError('bad-number', `${quote(text)} is not a number such as 7, -0.25, 1e-3 or 1/3`);
  }
  const [, sign, whole, places = '', written = '0'] = decimal;
  if (Math.abs(Number(written)) > limits.exponent) {
    const reason = `the exponent of ${quote(text)} is beyond ±${limits.exponent}`;
    throw limitError('exponent-too-large', reason);
  }
  const exponent = Number(written) - places.length;
  const digits = BigInt(sign + whole + places);
  const power = 10n ** BigInt(Math.abs(exponent));
  return {
    numerator: exponent > 0 ? digits * power : digits,
    denominator: exponent > 0 ? 1n : power,
    significantDigits: (whole + places).replace(/^0+/, '').length,
  };
}
