with builtins;
rec {
  inherit (builtins) mapAttrs;
  genAttrs = names: make: listToAttrs (map (name: { inherit name; value = make name; }) names);
  filterAttrs = keep: set: removeAttrs set (filter (name: !keep name set.${name}) (attrNames set));
  last = list: elemAt list (length list - 1);
  splitString = separator: text: filter isString (split separator text);
  importJSON = file: fromJSON (readFile file);
  cleanSource = source: path { path = source; name = "source"; };
  getExe = package: "${package}/bin/${package.meta.mainProgram}";
  makeBinPath = packages: concatStringsSep ":" (map (package: "${package}/bin") packages);
  fetchers.proxyImpureEnvVars = [ "http_proxy" "https_proxy" "no_proxy" "NIX_SSL_CERT_FILE" ];
  licenses.mit = "MIT";
}
