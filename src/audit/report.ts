import { stringifyGame } from '../formats/write.js';
import { defineGame } from '../game/define.js';
import { describeValue } from '../numbers/extended.js';
import { escapeXml, plural, printable, shorten } from '../support/text.js';
import type { AuditReport, Failure } from './campaign.js';

/** How to run a failure's case again. */
export type Replay = (failure: Failure, report: AuditReport) => string;

const asOptions: Replay = (failure, { seed }) =>
  `audit with { seed: ${seed}, only: '${failure.case}' }`;

function describeFailure(failure: Failure, replay: string): string {
  const { code, count, findings, game, input, said, truth } = failure;
  const field = (name: string, text: string): string => `  ${name.padEnd(9)}${text}`;
  return [
    `${code}, in ${plural(count, 'case')}. The smallest game found:`,
    ...stringifyGame(defineGame(game))
      .trimEnd()
      .split('\n')
      .map((line) => `    ${line}`),
    ...(input.startsWith('{"P"') ? [field('input', shorten(input, 2000))] : []),
    field('said', said === undefined ? 'nothing' : printable(shorten(said, 1000))),
    field('truth', `value ${truth.value.map(describeValue).join(', ')}`),
    ...(truth.bias ? [field('', `bias ${truth.bias.map(describeValue).join(', ')}`)] : []),
    field('', `policy ${JSON.stringify(truth.policy)}`),
    ...findings.map((finding) => field('finding', `${finding.code}: ${finding.message}`)),
    field('replay', replay),
  ].join('\n');
}

function summary({ ok, judged, skipped, abandoned, failures, seed }: AuditReport): string {
  const outcome = ok
    ? 'no faults found'
    : judged === 0
      ? 'FAILED: nothing was judged'
      : `FAILED: ${plural(failures.length, 'kind')} of fault`;
  const left = abandoned > 0 ? `, ${abandoned} left out after repeated hangs or crashes` : '';
  return `${outcome} (${plural(judged, 'game')} judged, ${skipped} skipped${left}; seed ${seed})`;
}

/** The report for people. */
export function formatReport(report: AuditReport, replay: Replay = asOptions): string {
  const notes = [
    ...report.skips
      .slice(0, 10)
      .map(({ reason, count }) => `skipped ${plural(count, 'game')}: ${reason}`),
    ...report.warnings.map((warning) => `note: ${warning}`),
    summary(report),
  ];
  return `${[...report.failures.map((failure) => describeFailure(failure, replay(failure, report))), notes.join('\n')].join('\n\n')}\n`;
}

/** The report as JUnit XML: a failed test for each kind of fault, and one test for the whole. */
export function formatJunit(report: AuditReport, replay: Replay = asOptions): string {
  const test = (name: string, body = ''): string =>
    `    <testcase classname="policy-oracle.audit" name="${escapeXml(name)}">${body}</testcase>`;
  const failed = (message: string, details: string): string =>
    `<failure message="${escapeXml(message)}">${details.split('\n').map(escapeXml).join('\n')}</failure>`;
  const tests = [
    test(
      'judges at least one game',
      report.judged > 0
        ? `<system-out>${escapeXml(summary(report))}</system-out>`
        : failed(summary(report), ''),
    ),
    ...report.failures.map((failure) => {
      const finding = failure.findings.find(({ code }) => code === failure.code);
      return test(
        failure.code,
        failed(finding?.message ?? failure.code, describeFailure(failure, replay(failure, report))),
      );
    }),
    ...report.skips.map(({ reason, count }) =>
      test(
        `${plural(count, 'game')} unsupported: ${reason}`,
        `<skipped message="${escapeXml(reason)}"/>`,
      ),
    ),
  ];
  const counts = `tests="${tests.length}" failures="${report.failures.length + (report.judged > 0 ? 0 : 1)}" errors="0"`;
  const suite = `  <testsuite name="policy-oracle audit" ${counts} skipped="${report.skips.length}">`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${counts}>`,
    suite,
    ...tests,
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}
