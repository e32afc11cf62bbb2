import type { Tool } from "../tool";

export const cypress: Tool = {
  name: "Cypress",
  packages: "cypress",
  commands: { cypress: { args: "names", pathFlags: "-s --spec -C --config-file -P --project" } },
  configs: "cypress.config.* cypress.json",
  settings: [
    {
      keys: "specPattern excludeSpecPattern supportFile supportFolder fixturesFolder indexHtmlFile pluginsFile integrationFolder",
    },
    { keys: "screenshotsFolder videosFolder downloadsFolder", holds: "output" },
  ],
  places: [
    { globs: "cypress/e2e/**/*.cy.[jt]s?(x)", what: "tests", unless: "e2e.specPattern" },
    { globs: "cypress/integration/**/*.[jt]s?(x)", what: "tests", unless: "integrationFolder e2e.specPattern" },
    { globs: "cypress/support/{e2e,component}.[jt]s?(x)", what: "its support file", unless: "supportFile" },
    { globs: "cypress/fixtures/**", what: "fixtures", unless: "fixturesFolder", named: true },
  ],
};
