# The checks, and what needs the Electron runtime: the end-to-end tests in the real shell, and the installers.
name: build

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  # Tests that need the reference data, which may not be published, skip here.
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm install
      - run: npm run check
      - run: npm test
      - run: npm run test:package
      - name: Install the programs that run what is exported
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends octave
          test/peers/fetch-jsbsim
      - run: npm run test:long
      - run: npm run test:peers

  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    env:
      PEST_REQUIRE_ELECTRON: '1'
      CSC_IDENTITY_AUTO_DISCOVERY: 'false'
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm install
      - run: npx install-electron

      - name: End-to-end tests in Electron, on a virtual display
        if: runner.os == 'Linux'
        # Ubuntu keeps user namespaces, which the sandbox needs, from programs that have no AppArmor profile.
        run: |
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          xvfb-run --auto-servernum --server-args='-screen 0 1920x1080x24' npx vitest run test/e2e
      - name: End-to-end tests in Electron
        if: runner.os != 'Linux'
        run: npx vitest run test/e2e

      # A window test that fails still fails the job, but the installers are wanted to find out why.
      - run: npm run dist
        if: ${{ !cancelled() }}
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: installer-${{ matrix.os }}
          path: |
            release/*.deb
            release/*.exe
            release/*.dmg
          if-no-files-found: error
