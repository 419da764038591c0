import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The folder of the reference corpus, which is no part of this repository. */
export const corpus = process.env.POLICY_ORACLE_CORPUS;

export function entriesOf(part) {
  return (corpus ? readdirSync(join(corpus, part), { withFileTypes: true }) : [])
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => {
      const folder = join(corpus, part, name);
      return {
        name,
        folder,
        expected: JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')),
      };
    });
}

function flagsOf({ kind, target, sense, maximisers, reward_files: files = [] }, folder) {
  const objective = {
    reach: ['--reach', target],
    total: ['--until', target],
    mean: ['--mean-payoff'],
  }[kind];
  const hasSeveral = files.length > 0 && readdirSync(folder).includes('model2.srew');
  const reward = hasSeveral
    ? ['--reward', /"(.*)"/.exec(readFileSync(join(folder, files[0]), 'utf8'))[1]]
    : [];
  return [
    ...objective,
    ...(maximisers ? ['--maximizer', maximisers.join()] : [`--${sense}`]),
    ...reward,
  ];
}

/** Every query on a PRISM or Storm model, with the words that ask it. */
export function modelQueries() {
  return [...entriesOf('prism'), ...entriesOf('storm')].flatMap(({ name, folder, expected }) => {
    const file = join(
      folder,
      readdirSync(folder).includes('model.drn') ? 'model.drn' : 'model.tra',
    );
    return expected.queries.map((query) => ({
      model: name,
      states: expected.states,
      query,
      words: [file, ...flagsOf(query, folder)],
    }));
  });
}
