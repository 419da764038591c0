import { ONE, Rational, ZERO } from './rational.js';

/** An ordered field, or a rounded imitation of one. The paper's algorithms need nothing more. */
export interface Field<T> {
  readonly zero: T;
  readonly one: T;
  from(x: Rational): T;
  add(a: T, b: T): T;
  sub(a: T, b: T): T;
  mul(a: T, b: T): T;
  div(a: T, b: T): T;
  /** The sign of a − b. */
  compare(a: T, b: T): number;
}

/** A field whose elements are numbers. */
export interface Arithmetic<T> extends Field<T> {
  readonly name: string;
  /** The number that an element is, to the last digit. */
  toRational(x: T): Rational;
}

/** Exact rationals: the default. */
export const rationals: Arithmetic<Rational> = {
  name: 'rational',
  zero: ZERO,
  one: ONE,
  from: (x) => x,
  toRational: (x) => x,
  add: (a, b) => a.add(b),
  sub: (a, b) => a.sub(b),
  mul: (a, b) => a.mul(b),
  div: (a, b) => a.div(b),
  compare: (a, b) => a.compare(b),
};

export function magnitude<T>(field: Field<T>, x: T): T {
  return field.compare(x, field.zero) < 0 ? field.sub(field.zero, x) : x;
}
