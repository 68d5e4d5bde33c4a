{
  description = "Bump SemVer versions in arguments, source files, manifests and changelogs";

  inputs.nixpkgs.url = "github:NixOS/nixpkgs/nixos-26.05";

  outputs =
    { self, nixpkgs }:
    let
      inherit (nixpkgs) lib;
      systems = [
        "aarch64-darwin"
        "aarch64-linux"
        "x86_64-darwin"
        "x86_64-linux"
      ];
      forEachSystem = make: lib.genAttrs systems (system: make system nixpkgs.legacyPackages.${system});
    in
    {
      # nixpkgs has an unrelated `bump`, which this hides. `overlays.bump-ts` leaves it alone.
      overlays.default = final: prev: lib.genAttrs [ "bump" "bump-ts" ] (name: final.callPackage ./nix/package.nix { });
      overlays.bump-ts = final: prev: { bump-ts = final.callPackage ./nix/package.nix { }; };

      packages = forEachSystem (system: pkgs: { default = pkgs.callPackage ./nix/package.nix { }; });

      apps = forEachSystem (
        system: pkgs: {
          default = {
            type = "app";
            program = lib.getExe self.packages.${system}.default;
          };
        }
      );

      devShells = forEachSystem (
        system: pkgs: {
          default = pkgs.mkShell {
            packages = [
              pkgs.git
              pkgs.nodejs_24
            ];
          };
        }
      );

      checks = forEachSystem (
        system: pkgs: {
          release = pkgs.callPackage ./nix/check.nix { bump = self.packages.${system}.default; };
        }
      );
    };
}
