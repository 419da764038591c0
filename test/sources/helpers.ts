import { type PropertyOptions, solveProperty } from 'policy-oracle';
import { Inquiry } from '../../src/query/inquiry.js';

/** From 0, a safe walk to 3 through 1, or a leap that falls into 2 for good with chance 1/4. */
export const CLIFF = `mdp
  module m s : [0..3];
    [walk] s=0 -> 1/2 : (s'=1) + 1/2 : true;
    [leap] s=0 -> 3/4 : (s'=3) + 1/4 : (s'=2);
    [walk] s=1 -> (s'=3);
    [] s>1 -> true;
  endmodule
  label "home" = s=3;
  rewards "effort" [walk] true : 1; [leap] true : 1/2; endrewards
  rewards "height" true : s; endrewards`;

export const formatOf = (source: string) => (source.startsWith('{') ? 'jani' : 'prism-source');

/** The result, as the command's JSON has it. */
export function resultOf(source: string, property: string, options: PropertyOptions = {}) {
  const { result } = solveProperty(source, { from: formatOf(source), ...options, property });
  return typeof result === 'boolean' ? result : String(result);
}

export function modelOf(source: string, options: PropertyOptions = {}) {
  return Inquiry[source.startsWith('{') ? 'ofJani' : 'ofPrism'](source, options).subject().model;
}
