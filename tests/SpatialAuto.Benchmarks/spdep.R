# Times spdep (Debian: r-cran-spdep) on a benchmark map.
# usage: Rscript spdep.R FOLDER/voronoi-3000.shp
suppressMessages({ library(sf); library(spdep) })
timed <- function(job, expression) {
  seconds <- system.time(result <- expression)[["elapsed"]]
  cat(sprintf("%s: %.3f s\n", job, seconds))
  invisible(result)
}
map <- timed("read", st_read(commandArgs(TRUE)[1], quiet = TRUE))
weights <- timed("queen", nb2listw(poly2nb(st_geometry(map))))
timed("moran.mc, 9,999 permutations", moran.mc(map$value, weights, 9999))
timed("localmoran_perm, 999 permutations", localmoran_perm(map$value, weights, nsim = 999))
