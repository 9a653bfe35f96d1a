name: Windows build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: windows-latest
    timeout-minutes: 60
    defaults:
      run:
        shell: pwsh
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: choco install nsis --yes --no-progress
      - run: python -m pip install -e ".[test,build]"
      - run: python -m installer.build

      - name: Install, self-test and uninstall
        run: |
          function Run($program, $arguments) {
            $process = Start-Process $program $arguments -Wait -PassThru
            if ($process.ExitCode -ne 0) { throw "$program ended with $($process.ExitCode)" }
          }
          $folder = "$env:RUNNER_TEMP\Büro برنامه ریزی\Firstmove"
          Run (Get-Item dist\Firstmove-*-setup.exe).FullName "/S /D=$folder"
          Run "$folder\firstmove.exe" "--self-test self-test\console"
          Run "$folder\firstmove-app.exe" "--self-test self-test\window"
          Run "$folder\uninstall.exe" "/S"
          if (Test-Path $folder) { throw "The uninstaller left files behind" }

      - run: python -m pytest

      - uses: actions/upload-artifact@v4
        with:
          name: Firstmove
          path: |
            dist/Firstmove-*-setup.exe
            dist/Firstmove-*-portable.zip
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: self-test
          path: self-test
