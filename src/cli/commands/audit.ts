import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import {
  auditCommand,
  type AuditOptions,
  type Failure,
  formatJunit,
  formatReport,
  type Replay,
} from '../../audit/index.js';
import { stringifyGame } from '../../formats/write.js';
import { defineGame } from '../../game/define.js';
import type { ClassName } from '../../generate/classes.js';
import { attempt, writeFiles } from '../files.js';
import {
  collect,
  positiveNumber,
  seedNumber,
  shellCommand,
  takesTolerances,
  wholeNumber,
} from '../options.js';
import { print, printJson, showProgress } from '../terminal.js';
import { classHelp } from './generate.js';

interface Flags extends AuditOptions {
  readonly class?: ClassName[];
  readonly save?: string;
  readonly junit?: string;
  readonly json?: boolean;
}

function shard(text: string): AuditOptions['shard'] {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  if (count === undefined) throw new InvalidArgumentError('It must be I/N, such as 2/4.');
  return { index: Number(index), count: Number(count) };
}

function replayOf(
  command: readonly string[],
  { layout, timeout, tolerance, policyTolerance }: Flags,
): Replay {
  const settings = Object.entries({
    layout,
    timeout,
    tolerance,
    'policy-tolerance': policyTolerance,
  });
  const kept = settings.flatMap(([flag, value]) =>
    value === undefined ? [] : [`--${flag}`, `${value as string}`],
  );
  return (failure, { seed }) =>
    shellCommand([
      'policy-oracle',
      'audit',
      '--seed',
      `${seed}`,
      '--only',
      failure.case,
      ...kept,
      '--',
      ...command,
    ]);
}

function failureFiles(directory: string, { code, game, said, truth }: Failure): [string, string][] {
  const path = (part: string): string => join(directory, `${code}.${part}`);
  const answer: [string, string][] =
    said === undefined
      ? []
      : [[path(code.startsWith('solver') ? 'output.txt' : 'answer.json'), `${said}\n`]];
  return [
    [path('game.json'), stringifyGame(defineGame(game))],
    [path('solution.json'), `${JSON.stringify(truth)}\n`],
    ...answer,
  ];
}

export function define(command: Command): void {
  takesTolerances(command)
    .usage('[options] -- <command...>')
    .argument('<command...>', 'the solver: it reads a game per line, and writes an answer per line')
    .option(
      '--class <names>',
      'the kinds of game (default: the first five below; discounted-mdp for toolbox)',
      collect,
    )
    .addOption(
      new Option('--layout <name>', 'how games are sent (default: game)').choices([
        'game',
        'toolbox',
      ]),
    )
    .option('--seed <n>', 'of the generated games (default: 1)', seedNumber)
    .option(
      '--runs <n>',
      'generated games per class, after the fixed ones (default: 200)',
      wholeNumber,
    )
    .option('--timeout <seconds>', 'for each game (default: 10)', positiveNumber)
    .option('--shard <i/n>', 'run the ith of n equal parts, counted from 1', shard)
    .option('--only <case>', 'run one case, as a failure names it')
    .option('--save <directory>', 'save the game, answer and solution of each failure')
    .option('--junit <file>', 'write a JUnit XML report')
    .option('--json', 'print JSON')
    .addHelpText('after', classHelp)
    .action(async (words: string[], flags: Flags) => {
      const { save, junit } = flags;
      const report = await auditCommand(words, {
        ...flags,
        classes: flags.class,
        onProgress: ({ done, total, shrinking }) =>
          showProgress(
            shrinking ? `shrinking a game that shows ${shrinking}` : `game ${done + 1} of ${total}`,
          ),
      });
      const replay = replayOf(words, flags);
      if (save !== undefined) attempt('write', save, () => mkdirSync(save, { recursive: true }));
      writeFiles([
        ...(save === undefined
          ? []
          : report.failures.flatMap((failure) => failureFiles(save, failure))),
        ...(junit === undefined ? [] : [[junit, formatJunit(report, replay)] as const]),
      ]);
      process.exitCode = report.ok ? 0 : 1;
      if (flags.json)
        printJson({
          ...report,
          failures: report.failures.map((failure) => ({
            ...failure,
            replay: replay(failure, report),
          })),
        });
      else print([formatReport(report, replay).trimEnd()]);
    });
}
