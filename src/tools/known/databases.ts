import type { Place, Tool } from "../tool";

const CODE = "*.?(c|m)[jt]s";

/** A database records its migrations by name, so one that is renamed runs again. */
const migrations = (key: string, globs = CODE): Place => ({
  globs,
  from: { key, default: "migrations" },
  what: "migrations",
  named: true,
});

export const databases: Tool[] = [
  {
    name: "Prisma",
    packages: "prisma",
    commands: { prisma: { args: "names", pathFlags: "--schema --config --file" } },
    configs: "prisma.config.*",
    manifestKey: "prisma",
    settings: [{ keys: "schema migrations.path" }, { keys: "seed", holds: "command" }],
    places: [
      { globs: "{prisma/,}schema.prisma", what: "its schema", unless: "schema --schema" },
      { globs: "prisma/migrations/*/migration.sql", what: "migrations", unless: "schema --schema" },
    ],
  },
  {
    name: "Knex",
    packages: "knex",
    embeds: true,
    commands: { knex: { args: "names", pathFlags: "--knexfile --cwd --migrations-directory" } },
    configs: "knexfile.*",
    sharedConfigs: "knexfile.*",
    requiresConfig: true,
    settings: [{ keys: "migrations.directory seeds.directory stub" }, { keys: "client tableName", holds: "name" }],
    places: [
      migrations("migrations.directory"),
      { globs: CODE, from: { key: "seeds.directory", default: "seeds" }, what: "seeds" },
    ],
  },
  {
    name: "Sequelize",
    packages: "sequelize-cli",
    commands: {
      "sequelize sequelize-cli": {
        args: "names",
        pathFlags: "--config --migrations-path --seeders-path --models-path --options-path",
      },
    },
    configs: ".sequelizerc",
    settings: [{ keys: "config migrations-path seeders-path models-path" }],
    places: [
      migrations("migrations-path"),
      { globs: CODE, from: { key: "seeders-path", default: "seeders" }, what: "seeds", named: true },
      { globs: "config/config.json", what: "its settings", unless: "config --config" },
    ],
  },
  {
    name: "TypeORM",
    packages: "typeorm",
    commands: {
      "typeorm typeorm-ts-node-commonjs typeorm-ts-node-esm": { args: "names", pathFlags: "-d --dataSource" },
    },
    configs: "ormconfig.*",
    sharedConfigs: "data-source.*",
    from: "cwd",
    settings: [
      { keys: "entities migrations subscribers entitiesDir migrationsDir subscribersDir" },
      { keys: "type schema", holds: "name" },
    ],
  },
  {
    name: "Drizzle",
    packages: "drizzle-kit",
    commands: { "drizzle-kit": { args: "names", pathFlags: "--config --schema" } },
    configs: "drizzle.config.*",
    from: "cwd",
    settings: [{ keys: "migrations.schema migrations.table", holds: "name" }, { keys: "schema out" }],
  },
  {
    name: "migrate-mongo",
    packages: "migrate-mongo",
    commands: { "migrate-mongo": { args: "names", pathFlags: "-f --file" } },
    configs: "migrate-mongo-config.*",
    settings: [{ keys: "migrationsDir" }],
    places: [migrations("migrationsDir")],
  },
  {
    name: "node-pg-migrate",
    packages: "node-pg-migrate",
    commands: { "node-pg-migrate": { args: "names", pathFlags: "-m --migrations-dir" } },
    places: [{ ...migrations("migrations-dir"), unless: "-m --migrations-dir" }],
  },
  {
    name: "db-migrate",
    packages: "db-migrate",
    commands: { "db-migrate": { args: "names", pathFlags: "-m --migrations-dir --config" } },
    places: [{ ...migrations("migrations-dir"), unless: "-m --migrations-dir", required: true }],
  },
];
