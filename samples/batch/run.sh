#!/bin/sh
# Fails when a table has a hot or cold spot that its baseline lacks. Run it from the repository's root.
# usage: sh samples/batch/run.sh [TABLE [BASELINE]]      SPATIALAUTO overrides the command.
table=${1:-samples/towns/habits.csv}
baseline=${2:-baseline.csv}

hotspots() { ${SPATIALAUTO:-spatialauto} hotspots @samples/batch/screen.rsp --data "$table" "$@"; }

if [ ! -f "$baseline" ]; then
    hotspots --rows areas --out "$baseline" || exit
    echo "Wrote $baseline. Later runs report what is new since then."
    exit 0
fi

hotspots --baseline "$baseline" --fail-if-significant --out summary.md
status=$?
case $status in
    0) echo "No new spot passes the gate." ;;
    3) echo "There is a new spot: see summary.md. To accept it, delete $baseline and run again." ;;
    1) echo "The data could not be used, or drew a warning." >&2 ;;
    2) echo "The options are wrong." >&2 ;;
    130) echo "Cancelled." >&2 ;;
esac
exit $status
