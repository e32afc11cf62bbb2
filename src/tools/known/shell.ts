import type { Tool } from "../tool";

/** The shell's own commands, and the packages that stand in for them. */
export const shell: Tool = {
  name: "Shell",
  commands: {
    "cd pushd mkdir mkdirp shx ls cat chmod touch serve http-server": { args: "paths" },
    "rm rimraf del del-cli premove trash": { args: "paths", effect: "removes" },
    "cp cpy cpx ncp copyfiles mv": { args: "paths", effect: "copies" },
    "cross-env cross-env-shell env time exec dotenv sudo": { args: "command" },
    "run-s run-p npm-run-all npm-run-all2 concurrently wireit just echo printf": { args: "names" },
    "docker docker-compose podman": { args: "names", pathFlags: "-f --file --env-file" },
    make: { args: "names", pathFlags: "-C -f" },
    git: { args: "names", pathFlags: "-C add" },
  },
  launchFiles: "Dockerfile Dockerfile.* *.Dockerfile compose.y*ml docker-compose*.y*ml Procfile",
};
