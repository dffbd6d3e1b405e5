// What every page has: a title, warnings, and an account of how it was made.

const METHODS = {
  search: 'a search over graphs, each scored by how well it predicts the data',
  saem: 'the estimator of Huang, Zhang, Gong and Glymour (2019)',
};

/** Sets the command-line options in a sentence as code, which also keeps each on one line. */
const withFlags = text => text.split(/(?<= )(--[a-z][a-z-]*)/).map((part, i) => i % 2 ? html('code', {}, part) : part);

function showFrame(title, facts, warnings) {
  document.title = `${title} · Driftgraph`;
  show('title', title);
  show('facts', facts.filter(Boolean).join(' · '));
  show('warning-list', warnings.map(warning => html('li', {}, typeof warning === 'string' ? withFlags(warning) : warning)));
  byId('warnings').hidden = warnings.length === 0;

  const entries = [
    ['Command', report.command ? html('code', {}, report.command) : 'None: a program called the library.'],
    ['Version', `Driftgraph ${report.version}`],
    ['Seed', `${report.seed}`],
    ['Method', `${report.method}: ${METHODS[report.method]}`],
  ];
  show('origin', entries.map(([term, text]) => [html('dt', {}, term), html('dd', {}, text)]));
}
