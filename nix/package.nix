{
  lib,
  buildNpmPackage,
  callPackage,
  git,
  importNpmLock,
  makeWrapper,
  nodejs_24,
}:
let
  manifest = lib.importJSON ../package.json;
in
buildNpmPackage {
  pname = "bump";
  inherit (manifest) version;
  src = lib.cleanSource ../.;
  nodejs = nodejs_24;

  npmDeps = importNpmLock {
    npmRoot = ../.;
    packageSourceOverrides = (callPackage ./tarballs.nix { }).byPath;
  };
  inherit (importNpmLock) npmConfigHook;
  nativeBuildInputs = [ makeWrapper ];

  # The bundled command needs no node_modules, nor the hook's package.json, which names every tarball.
  installPhase = ''
    runHook preInstall
    mkdir -p $out/lib/bump/dist
    cp -r bin $out/lib/bump
    cp -r dist/cache dist/cli $out/lib/bump/dist
    cp ${../package.json} $out/lib/bump/package.json
    makeWrapper ${lib.getExe nodejs_24} $out/bin/bump \
      --add-flags $out/lib/bump/bin/bump.cjs \
      --suffix PATH : ${lib.makeBinPath [ git ]}
    mkdir -p $out/share/{bash-completion/completions,zsh/site-functions,fish/vendor_completions.d}
    $out/bin/bump completion bash > $out/share/bash-completion/completions/bump
    $out/bin/bump completion zsh > $out/share/zsh/site-functions/_bump
    $out/bin/bump completion fish > $out/share/fish/vendor_completions.d/bump.fish
    runHook postInstall
  '';

  meta = {
    inherit (manifest) description;
    license = lib.licenses.mit;
    mainProgram = "bump";
  };
}
