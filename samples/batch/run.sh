#!/bin/sh
# Screens every variable of a table, and acts on the exit code. Run it from the repository's root.
# usage: sh samples/batch/run.sh [RESULTS.json]      SPATIALAUTO overrides the command.
results=${1:-screen.json}

${SPATIALAUTO:-spatialauto} global @samples/batch/screen.rsp --out "$results"
status=$?
case $status in
    0) echo "Nothing is clustered." ;;
    3) echo "Something is clustered: see $results." ;;
    1) echo "The data could not be used, or drew a warning. $results was not touched." >&2 ;;
    2) echo "The options are wrong." >&2 ;;
    130) echo "Cancelled." >&2 ;;
esac
exit $status
