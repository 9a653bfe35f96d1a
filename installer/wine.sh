#!/usr/bin/env bash
# Builds the Windows product under wine, then installs, self-tests, upgrades and uninstalls it.
# wine_setup.sh names the packages that it needs.
#
#   installer/wine.sh [SCRATCH_FOLDER]
source "$(dirname "$0")/wine_setup.sh"

fail() { echo "FAILED: $*" >&2; exit 1; }
registry_has() { windows reg query "$1" >/dev/null; }

set_up_wine "${1:-}"

step "Build"
windows "$python" -m installer.build --no-setup \
    --out "$(windows_path "$scratch/dist")" --work "$(windows_path "$scratch/work")"
# A 64-bit setup program, because this wine may have no 32-bit half.
python3 -m installer.setup_program "$scratch/dist/Firstmove" "-XTarget amd64-unicode"
setup=$(ls "$scratch"/dist/Firstmove-*-setup.exe)
du --si --apparent-size "$setup"

step "Install"
desk="$WINEPREFIX/drive_c/Büro برنامه ریزی"
program=$desk/Firstmove
rm -rf "$desk"
# NSIS takes /D= without quotes, so its words are passed one by one.
windows "$setup" /S '/D=C:\Büro' 'برنامه' 'ریزی\Firstmove'
[ -f "$program/firstmove-app.exe" ] || fail "the program was not installed"
shortcuts() { find "$WINEPREFIX/drive_c/users" -name Firstmove.lnk; }
[ -n "$(shortcuts)" ] || fail "there is no Start menu entry"
registry_has 'HKCU\Software\Classes\Firstmove.Project\shell\open\command' || fail ".firstmove is not registered"

step "Self-test"
windows "$program/firstmove.exe" --self-test "$(windows_path "$desk/console results")"
windows "$program/firstmove-app.exe" --self-test "$(windows_path "$desk/window results")"
windows "$program/firstmove.exe" solve example:notebooks --time-limit 20 --out "$(windows_path "$desk/plan")"
[ -s "$desk/plan/plan_summary.csv" ] || fail "solve wrote no plan"

step "No upgrade while it runs"
FIRSTMOVE_USER_FOLDER=$(windows_path "$desk/user") windows "$program/firstmove-app.exe" &
timeout 120 sh -c 'until [ -f "$0" ]; do sleep 1; done' "$desk/user/firstmove.log" || fail "the window did not start"
if windows "$setup" /S; then fail "the setup program replaced a running program"; fi
[ -f "$program/THIRD-PARTY-NOTICES.txt" ] || fail "the refused upgrade removed files"
wineserver --kill
wait
wineserver --wait

step "Upgrade in place"
echo kept >"$program/mine.firstmove"
echo kept >"$program/_internal/notes.txt"
echo damaged >"$program/THIRD-PARTY-NOTICES.txt"
windows "$setup" /S
diff --recursive --exclude=mine.firstmove --exclude=notes.txt --exclude=uninstall.exe \
    "$scratch/dist/Firstmove" "$program" || fail "the upgrade did not renew the files"

step "Uninstall"
windows "$program/uninstall.exe" /S
wineserver --wait
left=$(cd "$program" && find . -mindepth 1 | sort | xargs)
[ "$left" = "./_internal ./_internal/notes.txt ./mine.firstmove" ] || fail "the folder holds: $left"
[ -z "$(shortcuts)" ] || fail "the Start menu entry is still there"
if registry_has 'HKCU\Software\Classes\.firstmove'; then fail ".firstmove is still registered"; fi

step "Passed. The self-test's files are in $desk"
