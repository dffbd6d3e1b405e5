// The page of a fit.

function main() {
  const { recordings, missing } = report, rows = sum(recordings, recording => recording.rows);
  const [first, last] = extent(...recordings.map(recording => unpack(recording.times)));
  showFrame(
    report.source ? `What drives what in ${report.source}` : 'What drives what',
    [
      counted(graph.variables.length, 'variable'),
      counted(rows, STEP === 'step' ? 'row' : STEP) + (recordings.length > 1 ? ` in ${recordings.length} recordings` : ''),
      /^\d/.test(report.frequency) && `every ${report.frequency}`,
      report.frequency !== 'none' && `${when(first)} to ${timeAxis.label(last)}`,
      missing > 0 && counted(missing, 'missing value'),
      rows > graph.rows && `the graph was found from ${whole(graph.rows)} of the rows`,
    ],
    [...report.readingWarnings, ...graph.warnings, ...residualWarnings()]);
  for (const span of document.querySelectorAll('.level')) span.textContent = percent(report.level);

  show('recording', recordings.length > 1 && chooser('Strengths in recording', recordings.map(own => own.name), showRecording));
  showRecording(0);
  showPairs();
  showHeatMap();
  showForecasts();
  showResponses();
  showResiduals();
  showConvergence();
}

/** The graph is common to all recordings, but each has its own paths. */
function showRecording(index) {
  const recording = openRecording(index);
  showFindings(recording);
  showInDetail('graph-detail', recording, showExplorer);
  showInDetail('strength-detail', recording, showStrengths);
  showChanges(recording);
  showHiddenCauses(recording);
  showCurves(recording);
  showSeasons(recording);
  showVolatility(recording);
}

/** Shows a section with whole links and, on request, with single edges in their place. Without links it starts with those. */
function showInDetail(id, recording, showSection) {
  const { links, edges } = recording, anyLinks = links.length + graph.associations.length + graph.hiddenCauses.length > 0;
  const views = [{ ...recording, noun: 'link' }, { ...recording, noun: edges.length > 0 ? 'edge' : 'link', links: edges }];
  show(id, anyLinks && edges.length > links.length
    && chooser('Show', ['whole links', 'single edges and own lags'], i => showSection(views[i])));
  showSection(views[anyLinks ? 0 : 1]);
}

/** Shows or hides a section and its place in the menu. */
function showIf(section, wanted) {
  byId(section).hidden = document.querySelector(`nav a[href="#${section}"]`).hidden = !wanted;
}

/** Fills a section's gallery, or hides the section if there is nothing to show. */
function showGallery(section, id, items, render) {
  showIf(section, items.length > 0);
  show(id, gallery(items, render));
}
