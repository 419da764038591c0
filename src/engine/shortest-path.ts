import { type Game, type Move, ownedState } from '../game/game.js';
import { commit } from '../game/policy.js';
import { type EndingRegion, endingRegion } from '../graph/almost-sure.js';
import { escapeFrom, stoppingAttractor } from '../graph/attractor.js';
import { Play } from '../graph/play.js';
import { Skeleton } from '../graph/skeleton.js';
import { ONE, ZERO } from '../numbers/rational.js';
import { reduceAll } from '../numbers/reduce-all.js';
import type { OracleError } from '../support/errors.js';
import { range } from '../support/lists.js';
import { refusal } from './assumptions.js';
import { solveFading } from './fading.js';
import { guessFading } from './guess.js';
import type { EngineSettings, Outcome } from './settings.js';

const END: Move = { name: 'end', reward: ZERO, discount: ONE, to: [] };

/** The part of the game that min can end, without the actions that risk leaving it. */
class SafeGame {
  readonly skeleton: Skeleton;
  /** By state: the original numbers of the actions kept. */
  private readonly kept: number[][];

  constructor(private readonly region: EndingRegion) {
    const { states: all, actionStart } = region.play.skeleton;
    this.kept = all.map(({ actions }, i) =>
      range(actions.length)
        .map((a) => actionStart[i] + a)
        .filter((a) => !region.risky[a]),
    );
    const states = all.map(({ name, actions }, i) =>
      region.lost[i]
        ? ownedState(name, 'min', [END])
        : { name, actions: this.kept[i].map((a) => actions[a - actionStart[i]]) },
    );
    this.skeleton = Skeleton.of({ criterion: 'shortest-path', states });
  }

  /** A policy of min under which every play ends. */
  start(): Play {
    const play = new Play(this.skeleton);
    this.kept.forEach(
      (actions, i) => (play.action[i] += Math.max(0, actions.indexOf(this.region.play.action[i]))),
    );
    return play;
  }

  /** The region's play, with the choices that `play` makes in this game. */
  restore(play: Play): Play {
    const whole = this.region.play;
    this.kept.forEach((actions, i) =>
      actions.forEach((original, offset) => {
        const a = this.skeleton.actionStart[i] + offset;
        if (play.action[i] === a) whole.action[i] = original;
        whole.reply[original] =
          whole.skeleton.moveStart[original] + play.reply[a] - this.skeleton.moveStart[a];
      }),
    );
    return whole;
  }
}

function underMin(play: Play): ReturnType<typeof stoppingAttractor> {
  const game: Game = { criterion: 'shortest-path', states: play.skeleton.states };
  return stoppingAttractor(Skeleton.of(commit(game, 'min', play.toPolicy())));
}

/**
 * Starts from a policy of min that ends the play, and switches only for a strict gain. Such a
 * switch closes no cycle unless its mean reward is negative, and then the game is refused.
 */
export function solveShortestPath(game: Game, settings: EngineSettings): Outcome {
  const region = endingRegion(Skeleton.of(game));
  const safe = new SafeGame(region);
  let play = safe.start();
  if (settings.guess) {
    guessFading(play, {});
    if (!underMin(play).isComplete) play = safe.start();
  }
  const negativeCycle = (states: Int32Array): OracleError => {
    const claim =
      'reward up to a target is not supported where min gains by going round a cycle, and the mean reward is negative';
    return refusal(game, 'negative-cycle', claim, safe.restore(play).witness(states));
  };
  const result = solveFading(play, settings);
  if ('diverges' in result) throw negativeCycle(result.diverges);
  const ending = underMin(play);
  if (!ending.isComplete) {
    const escape = escapeFrom(ending);
    const replies = escape.play.toPolicy().max;
    for (const i of escape.states)
      play.choose(safe.skeleton.moveStart[play.action[i]] + replies[i][0]);
    throw negativeCycle(escape.states);
  }
  const { lost } = region;
  return {
    value: reduceAll(result.value).map((value, i) => (lost[i] ? 'Infinity' : value)),
    policy: safe.restore(play).toPolicy(),
    certificate: {
      kind: 'reachability',
      rank: Array.from(lost, (isLost, i) => (isLost ? region : ending).rank[i]),
    },
  };
}
