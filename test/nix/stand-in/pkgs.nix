# A builder sees only the tools that its inputs name, and the few that nixpkgs' standard environment has.
lib: system:
with builtins;
let
  hostPath = getEnv "PATH";
  links = name: tools: derivation {
    inherit name system;
    builder = "/bin/sh";
    PATH = hostPath;
    args = [ "-ec" "mkdir -p $out/bin; for it in ${tools}; do ln -s $(command -v $it) $out/bin; done" ];
  } // { meta.mainProgram = head (lib.splitString " " tools); };
  standard = links "stdenv" "bash sh cat chmod cp dirname env grep mkdir mv touch";

  runCommand = name: { nativeBuildInputs ? [ ], meta ? { }, ... }@settings: script:
    derivation (removeAttrs settings [ "nativeBuildInputs" "meta" ] // {
      inherit name system;
      builder = "${standard}/bin/bash";
      # Nix kills a builder that has closed its output, as the last command would if it took the shell's place.
      args = [ "-ec" "runHook() { :; }\n${script}\nexit 0" ];
      PATH = lib.makeBinPath (nativeBuildInputs ++ [ standard ]);
    }) // { inherit meta; };

  pkgs = {
    inherit lib runCommand;
    stdenv.hostPlatform = { isAarch64 = match "aarch64.*" system != null; isDarwin = match ".*darwin" system != null; };
    callPackage = file: given: let make = import file; in make (intersectAttrs (functionArgs make) pkgs // given);
    nodejs_24 = links "nodejs" "node npm";
    git = links "git" "git";
    cacert = standard;
    mkShell = { packages }: runCommand "shell" { nativeBuildInputs = packages; } "touch $out";

    # Takes just the form that the package uses: PROGRAM WRAPPER --add-flags FLAGS --suffix PATH : FOLDERS.
    makeWrapper = runCommand "make-wrapper" {
      text = ''
        #!/bin/sh -e
        test "$3 $5 $6 $7" = "--add-flags --suffix PATH :"
        mkdir -p "$(dirname "$2")"
        printf '#!/bin/sh\nPATH=$PATH:%s exec %s %s "$@"\n' "$8" "$1" "$4" > "$2"
        chmod +x "$2"
      '';
    } ''mkdir -p $out/bin; echo "$text" > $out/bin/makeWrapper; chmod +x $out/bin/makeWrapper'';

    # Points the manifest and the lock file at the tarballs, and installs from those with no network.
    importNpmLock = {
      __functor = self: { npmRoot, packageSourceOverrides }:
        let
          address = path: "file:${packageSourceOverrides.${path}}";
          manifest = lib.importJSON (npmRoot + "/package.json");
          lock = lib.importJSON (npmRoot + "/package-lock.json");
          pinned = key: mapAttrs (name: _: address "node_modules/${name}") manifest.${key};
          resolve = path: entry: if packageSourceOverrides ? ${path} then entry // { resolved = address path; } else entry;
        in
        runCommand "sources" {
          passAsFile = [ "manifest" "lock" ];
          manifest = toJSON (manifest // lib.genAttrs [ "dependencies" "devDependencies" ] pinned);
          lock = toJSON (lock // { packages = mapAttrs resolve lock.packages; });
        } "mkdir $out; cp $manifestPath $out/package.json; cp $lockPath $out/package-lock.json";
      npmConfigHook = ''
        export HOME=$TMPDIR npm_config_offline=true
        cp $npmDeps/*.json .
        npm install --ignore-scripts --no-audit
        npm rebuild
      '';
    };

    buildNpmPackage = { pname, version, src, nodejs, npmDeps, npmConfigHook, nativeBuildInputs, installPhase, meta }:
      runCommand "${pname}-${version}" { inherit version npmDeps meta; nativeBuildInputs = nativeBuildInputs ++ [ nodejs ]; } ''
        cp -r ${src} source; chmod -R u+w source; cd source
        ${npmConfigHook}
        npm run build
        ${installPhase}
      '';
  };
in
pkgs
