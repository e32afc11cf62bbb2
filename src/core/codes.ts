// Every diagnostic code. docs/diagnostics.md explains each.
import { words } from "./words";

/** Findings, whose severity a user may choose. */
export const FINDING_CODES = words(`
  alias-into-dependency alias-to-missing-package ambiguous-export bad-shebang broken-dependency broken-link
  browser-require built-file companion-left compiled-asset computed-require computed-specifier conditional-require
  config-file config-not-loaded const-enum declaration-left default-changed dev-dependency direct-eval dual-package
  effect-order environment-check expected-path folder-import found-by-ending generated-commonjs hidden-by-builtin
  hidden-export ignore-changed import-assertion install-needed invalid-exports jest-require json-named-import
  kept-file late-exports lazy-require leads-to-source leaked-alias left-folder left-list left-package lost-export
  lost-path lost-reload missing-attribute missing-dependency missing-entry missing-export missing-extension
  missing-tsconfig mixed-module mod-note mod-warning module-object new-extension no-shebang not-a-module not-built
  not-cleaned not-exported not-followed not-installed not-published not-updated not-written nothing-checked now-strict
  old-typescript optional-require package-changed packages-unread plain-script platform-variant read-as-text
  rebuild-needed require-async require-cycle require-module sloppy-mode source-map stale-manifest stale-output
  stale-path stale-reference stale-source-map strict-not-applied todo-build todo-coverage todo-engines todo-eslint
  todo-format todo-jest todo-listing todo-loader todo-specifiers todo-tool top-level-return types-default types-format
  types-missing-export types-unreachable typescript-sources unknown-alias unlisted-dependency unloadable-import
  unresolved unresolved-require unsupported-scheme variant-left wrong-case wrong-default wrong-encoding wrong-format
  wrong-namespace
`);

/** Refusals, errors that stop a build, and reports on the safety of files. Their severity is fixed. */
export const FIXED_CODES = words(`
  babel-failed bad-journal bad-undo-record changed-after-interruption changed-on-disk changed-since-run
  circular-tsconfig cleanup-failed collision file-system inexpressible interrupted invalid-config invalid-json
  invalid-move invalid-option locked missing-input missing-tool no-input no-out-dir not-verified nothing-to-undo
  outside-project run-discarded run-resumed run-unfinished syntax-error too-deep too-large typescript
  undo-not-recorded undoing unencodable unexpected-error unknown-token unreadable unsafe-clean usage verified
  verify-failed verify-failed-before write-failed
`);
