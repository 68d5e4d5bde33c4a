# The lock file gives each package's hash but no address, so npm fetches it, from whichever registry it is set to use.
{
  lib,
  cacert,
  nodejs_24,
  runCommand,
  stdenv,
}:
let
  inherit (stdenv.hostPlatform) isAarch64 isDarwin;
  os = if isDarwin then "darwin" else "linux";
  cpu = if isAarch64 then "arm64" else "x64";

  # npm passes over the binaries of other platforms, so they need not be fetched.
  isNeeded =
    path: entry: entry ? integrity && builtins.elem os (entry.os or [ os ]) && builtins.elem cpu (entry.cpu or [ cpu ]);

  fetch =
    path: entry:
    let
      name = entry.name or (lib.last (lib.splitString "node_modules/" path));
    in
    runCommand "${baseNameOf name}-${entry.version}.tgz"
      {
        nativeBuildInputs = [
          cacert
          nodejs_24
        ];
        impureEnvVars = lib.fetchers.proxyImpureEnvVars ++ [ "npm_config_registry" ];
        outputHash = entry.integrity;
        outputHashMode = "flat";
      }
      ''
        export HOME=$TMPDIR NODE_EXTRA_CA_CERTS=$NIX_SSL_CERT_FILE
        mv "$(npm pack --silent ${name}@${entry.version})" $out
      '';
in
{
  byPath = lib.mapAttrs fetch (lib.filterAttrs isNeeded (lib.importJSON ../package-lock.json).packages);
}
