# Builds the native library on each platform, and puts them all into one jar. A tag also makes a draft release.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  library:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {platform: linux-x86_64, runner: ubuntu-22.04}
          - {platform: linux-aarch64, runner: ubuntu-22.04-arm}
          - {platform: macos-x86_64, runner: macos-15-intel}
          - {platform: macos-aarch64, runner: macos-15}
          # The static C runtime spares users the Visual C++ redistributable.
          - {platform: windows-x86_64, runner: windows-2022, rustflags: -C target-feature=+crt-static}
          - {platform: windows-aarch64, runner: windows-11-arm, rustflags: -C target-feature=+crt-static}
    runs-on: ${{ matrix.runner }}
    env:
      RUSTFLAGS: ${{ matrix.rustflags }}
    steps:
      - uses: actions/checkout@v4
      - uses: dtolnay/rust-toolchain@stable
      - uses: actions/setup-java@v4
        with: {distribution: microsoft, java-version: 21}
      - uses: gradle/actions/setup-gradle@v4
        with: {gradle-version: 9.1.0}
      - name: Build the library, and test it through Java
        run: gradle demo test
      - name: Take it out of the jar
        run: jar xf build/libs/pincer-*.jar native/${{ matrix.platform }}/
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: native/${{ matrix.platform }}/
          if-no-files-found: error

  jar:
    needs: library
    runs-on: ubuntu-22.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: microsoft, java-version: 21}
      - uses: gradle/actions/setup-gradle@v4
        with: {gradle-version: 9.1.0}
      - uses: actions/download-artifact@v4
        with: {path: libraries}
      - run: gradle -PnativeLibraries=libraries jar demo
      - run: sed -i "/^#/d; s|OWNER/REPOSITORY|$GITHUB_REPOSITORY|" update.properties
      - uses: actions/upload-artifact@v4
        with: {name: jar, path: build/libs/*.jar}
      - name: Draft the release
        if: github.ref_type == 'tag'
        env:
          GH_TOKEN: ${{ github.token }}
        run: >-
          gh release create "$GITHUB_REF_NAME" --draft --generate-notes
          "build/libs/pincer-${GITHUB_REF_NAME#v}.jar" update.properties
