#!/bin/sh
# Makes the results of docs/paper.md in the current folder. The argument names a section of that page:
# threshold, brackets, published, plots or chunks. A sweep that is cut short, or given more --graphs
# or --restarts, goes on from what it has.
set -eu

sweep() { adsat sweep --seed 1 --timeout 0 "$@"; }

bracket() { sweep --bracket --graphs 20 "$@"; }

# ladder NAME 'TICKS...' FLAGS... fills a folder for each effort, which starts as a copy of the last.
ladder() {
  name=$1 efforts=$2 last=
  shift 2
  for ticks in $efforts; do
    [ -z "$last" ] || [ -d "$name-$ticks" ] || cp -r "$last" "$name-$ticks"
    last=$name-$ticks
    bracket --ticks "$ticks" --out "$last" "$@"
  done
}

case ${1-} in
threshold)
  sweep --out uniform --bits 7:12  --alpha 1.3:1.9  --graphs 1000
  sweep --out uniform --bits 7     --clauses 14     --graphs 1000
  sweep --out uniform --bits 13:15 --alpha 1.35:1.8 --graphs 400
  sweep --out uniform --bits 15    --clauses 20     --graphs 400
  sweep --out uniform --bits 16    --clauses 21:28  --graphs 200
  sweep --out uniform --bits 17    --clauses 22:29  --graphs 200
  sweep --out uniform --bits 18    --clauses 24:31  --graphs 200
  sweep --out uniform --bits 20    --clauses 25:30  --graphs 123
  sweep --out uniform --bits 20    --clauses 31     --graphs 122
  sweep --out uniform --bits 20    --clauses 32:34
  adsat report uniform
  ;;
brackets)
  large=28,32,40,50,70,100,150,200,300
  ladder auto '1e7 1e8 1e9' --bits 20,24,$large --alpha 1.4:8
  bracket --bits 20,24 --alpha 1.2:8 --ticks 5e10 --out closed
  bracket --engine exact --bits $large --alpha 0.8:1.45 --ticks 3e7 --out proofs
  adsat report auto-1e7 auto-1e8 auto-1e9 closed proofs --out curve

  sweep --bits 100 --alpha 2.15 --graphs 10 --ticks 2e10 --out far
  sweep --bits 300 --alpha 3 --graphs 10 --ticks 2e10 --out far
  adsat report far

  # graphs.csv has each graph's unsat_clauses in each folder.
  ladder duel '1e6 1e7 1e8 1e9' --engine duel --bits 20,24
  adsat report closed duel-1e6 duel-1e7 duel-1e8 duel-1e9 auto-1e9 --bits 20,24 --out found

  adsat report auto-1e9 --cores --bits 20:150 --out cores
  ;;
published)
  sweep --engine improved --restarts 512 --bits 15 --alpha 1.6 --out improved-15
  sweep --engine improved --restarts 8 --bits 20 --alpha 1.6 --out improved-20
  sweep --engine improved --restarts 16 --bits 9,12 --degree 4:7 --out improved-regular
  sweep --engine improved --restarts 64 --bits 18 --degree 6 --out improved-regular
  sweep --bits 15,20 --alpha 1.6 --out auto
  sweep --bits 100 --alpha 2.7,2.75,3 --out large
  sweep --bits 150 --alpha 3 --out large
  sweep --bits 9,12 --degree 4:7 --out regular
  sweep --bits 18,27 --degree 6 --out regular
  sweep --bits 54 --degree 7 --out regular
  sweep --bits 36 --degree 6 --timeout 20 --out regular
  ;;
plots)
  # Figure 2: fraction-unsat.svg
  sweep --engine complete --bits 7 --clauses 11:14 --out complete
  sweep --engine complete --bits 8 --clauses 12:15 --graphs 20 --out complete
  adsat report complete

  # Figure 3
  sweep --engine anneal --iterations 50 --restarts 400 --bits 7,8 --alpha 1.5:2 --out I50-R400
  sweep --engine anneal --iterations 500 --restarts 40 --bits 7,8 --alpha 1.5:2 --out I500-R40
  sweep --engine anneal --iterations 5000 --restarts 4 --bits 7,8 --alpha 1.5:2 --out I5000-R4
  adsat report complete I50-R400 I500-R40 I5000-R4 --bits 7 --out figure-3

  # Figure 4: fraction-unsat.svg, least-complexity.svg and fraction-gamma.svg. Figure 5: restarts.svg
  for engine in anneal improved; do
    sweep --engine $engine --iterations 500 --restarts 16 --graphs 50 \
      --bits 15,20 --alpha 1.6,1.8,2,2.2,2.4 --out $engine-500
  done
  adsat report anneal-500 --bits 20
  adsat report anneal-500 improved-500 --out figure-5

  # Figure 6: threshold-gamma.svg
  sweep --engine improved --restarts 64 --bits 7,8,10 --alpha 1.5:1.9 --out improved
  sweep --engine improved --restarts 64 --bits 15 --alpha 1.45:1.8 --out improved
  adsat report improved
  ;;
chunks)
  adsat sweep --seed 5 --bits 15 --clauses 24,25 --engine anneal --restarts 36 --out chunks-0
  for extra in 1 2 3 5 8; do
    adsat sweep --seed 5 --bits 15 --clauses 24,25 --engine improved \
      --chunks $extra --restarts $((36 / (extra + 1))) --out chunks-$extra
  done
  ;;
*)
  echo "usage: $0 threshold|brackets|published|plots|chunks" >&2
  exit 2
  ;;
esac
