import { closeSync, openSync, writeSync } from 'node:fs';
import { Random } from '../../dist/src/support/random.js';

/** Four moves a state, three successors a move, probabilities in hundredths, rewards 0 to 99. */
export function* randomStates(size, renews = false) {
  const random = new Random('bench', size);
  for (let i = 0; i < size; i++) {
    yield Array.from({ length: 4 }, () => {
      const targets = new Set(renews ? [0] : []);
      while (targets.size < (renews ? 4 : 3)) targets.add(random.integer(0, size - 1));
      const total = renews ? 95 : 100;
      const low = random.integer(1, total - 2);
      const high = random.integer(low + 1, total - 1);
      const shares = [...(renews ? [5] : []), low, high - low, total - high];
      return {
        reward: random.integer(0, 99),
        to: [...targets].map((state, k) => [state, shares[k]]),
      };
    });
  }
}

/** With `twoPlayers`, every other state is min's. With `renews`, each move has a chance of 5% to lead to state 0. */
export function writeGame(path, size, { twoPlayers = false, mean = false, renews = false } = {}) {
  const file = openSync(path, 'w');
  let text = `{${mean ? '"criterion":"mean-payoff"' : '"criterion":"discounted","discount":0.95'},"states":[`;
  let i = 0;
  for (const moves of randomStates(size, renews)) {
    const actions = moves.map(
      ({ reward, to }) =>
        `{"reward":${reward},"to":{${to.map(([j, share]) => `"${j}":${share / 100}`)}}}`,
    );
    text += `${i > 0 ? ',' : ''}\n{"player":"${twoPlayers && i % 2 ? 'min' : 'max'}","actions":[${actions}]}`;
    if (++i % 1000 > 0) continue;
    writeSync(file, text);
    text = '';
  }
  writeSync(file, `${text}]}\n`);
  closeSync(file);
  return path;
}

/** 2000·(v_i − λ P v) and 2000·r, as [[column, coefficient]…] and a number. */
function wholeRow(i, { reward, to }) {
  const row = new Map([[i, 2000]]);
  for (const [j, share] of to) row.set(j, (row.get(j) ?? 0) - 19 * share);
  return [[...row], 2000 * reward];
}

/** The MDP's linear program, for QSopt_ex. */
export function linearProgram(size) {
  const states = [...randomStates(size)];
  const rows = states.flatMap((moves, i) =>
    moves.map((move, a) => {
      const [row, constant] = wholeRow(i, move);
      return ` c${i}_${a}: ${row.map(([j, c]) => `${c < 0 ? '-' : '+'} ${Math.abs(c)} v${j}`).join(' ')} >= ${constant}`;
    }),
  );
  return [
    'Minimize',
    ` obj: ${states.map((_, i) => `v${i}`).join('\n + ')}`,
    'Subject To',
    ...rows,
    'End',
    '',
  ].join('\n');
}

/** The linear system of one policy, for flint.c. */
export function linearSystem(size, policy) {
  const rows = [...randomStates(size)].map((moves, i) => {
    const [row, constant] = wholeRow(i, moves[policy[i]]);
    return `${constant} ${row.length} ${row.flat().join(' ')}`;
  });
  return `${size}\n${rows.join('\n')}\n`;
}
