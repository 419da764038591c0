// Tables with an entry for each move of a horizon, one way round or the other.
import { asList, withPlainNumbers } from '../../game/document.js';
import { isInfinite } from '../../numbers/extended.js';
import { inputError } from '../../support/errors.js';
import { range } from '../../support/lists.js';
import { plural } from '../../support/text.js';
import { Misfit } from '../finding.js';
import { readClaimed } from '../numbers.js';
import { type Claim, isScalar } from './keys.js';
import type { Layout } from './layout.js';

/** The toolboxes keep a row per state under these keys, and others a row per move. */
const BY_STATE = ['V', 'policy'];

/** The rows of a table that has `count` entries for each state, one way round or the other. */
export function stagesOf(
  { own, flat }: Layout,
  { key, raw }: Claim,
  count: number,
): unknown[] | undefined {
  const rows = asList(raw)?.map(asList) ?? [];
  if (rows.length === 0 || !rows.every((row) => row?.every(isScalar))) return undefined;
  const isStates = (length?: number): boolean => length === own || length === flat.size;
  const isByMove = rows.length === count && rows.every((row) => isStates(row?.length));
  const isByState = isStates(rows.length) && rows.every((row) => row?.length === count);
  if (isByState && (!isByMove || BY_STATE.includes(key)))
    return range(count).map((k) => rows.map((row) => row?.[k]));
  return isByMove ? rows : undefined;
}

function isProperFraction(cell: unknown): boolean {
  const x = readClaimed(cell);
  return x !== undefined && !isInfinite(x) && x.numerator > 0n && x.numerator < x.denominator;
}

function isOneHot(row: unknown): boolean {
  const played = asList(withPlainNumbers(row))?.filter((cell) => cell !== 0);
  return played?.length === 1 && played[0] === 1;
}

/** A policy per move, the first move first. One policy alone is that of the first move. */
export function policiesOf(
  layout: Layout,
  moves: number,
  claim: Claim,
  isAlone: boolean,
): readonly unknown[] {
  if (claim.kind === 'policies') {
    const list = asList(claim.raw);
    if (list?.length === moves) return list;
    const found = list ? `has ${plural(list.length, 'item')}` : 'is not a list';
    throw new Misfit(
      'policy-shape',
      `"policies" ${found}, and the horizon has ${plural(moves, 'move')}`,
    );
  }
  const stages = stagesOf(layout, claim, moves);
  // With as many actions as moves, a matrix of probabilities has the same shape.
  if (stages && !stages.flat().some(isProperFraction)) {
    if (moves > 1 && moves === layout.width && asList(claim.raw)?.every(isOneHot))
      layout.warnings.add(
        'the policy is read as a choice for each move, though its rows could be probabilities; give those as "policies", once for each move',
      );
    return stages;
  }
  if (moves === 0) throw inputError('nothing-to-judge', 'a horizon of 0 has no first move');
  if (isAlone && moves > 1)
    layout.warnings.add(
      'the policy is judged for the first move only; give one per move as "policies"',
    );
  return [claim.raw];
}
