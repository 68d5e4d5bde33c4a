{
  description = "The few parts of nixpkgs that bump's flake uses, on the tools in the caller's PATH. Needs --impure.";

  outputs =
    { self }:
    {
      lib = import ./lib.nix;
      legacyPackages = self.lib.genAttrs [ "aarch64-darwin" "aarch64-linux" "x86_64-darwin" "x86_64-linux" ] (
        import ./pkgs.nix self.lib
      );
    };
}
