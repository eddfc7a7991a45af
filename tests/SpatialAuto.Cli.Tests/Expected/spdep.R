# Writes spdep.csv: what spdep 1.2-7 (Debian: r-cran-spdep) gives on the North Carolina sample.
# Run from the repository's root. Local cases keep every tenth county. All p-values are two-sided unless named otherwise.
suppressMessages({ library(sf); library(spdep) })
map <- cbind(st_set_crs(st_read("samples/nc-sids/counties.shp", quiet = TRUE), NA), read.csv("samples/nc-sids/sids.csv")[, -1])
nb <- poly2nb(st_geometry(map)); w <- nb2listw(nb); binary <- nb2listw(nb, style = "B")
x <- map$SID74 / map$BIR74; two <- "two.sided"; some <- seq(1, 100, 10)
rows <- NULL
keep <- function(case, at, ...) for (column in names(list(...)))
  rows <<- rbind(rows, data.frame(case, row = at - 1, column, value = sprintf("%.15g", list(...)[[column]])))
global <- function(case, test, at = 1) keep(case, at, value = test$estimate[1], expected = test$estimate[2], variance = test$estimate[3], z = test$statistic, p = test$p.value)
local <- function(case, ...) do.call(keep, c(list(case, some), lapply(list(...), function(column) column[some])))

global("getis-ord-binary", globalG.test(x, binary, alternative = two))
global("getis-ord-row", suppressWarnings(globalG.test(x, w, alternative = two)))
g <- function(case, weights) { m <- attr(localG(x, weights, return_internals = TRUE), "internals"); local(case, value = m[, 1], expected = m[, 2], variance = m[, 3], z = m[, 4], p = m[, 5]) }
g("g", w); g("g-star", nb2listw(include.self(nb))); g("g-star-binary", nb2listw(include.self(nb), style = "B"))
h <- LOSH.cs(x, w); local("losh-greater", value = h[, "Hi"], variance = h[, "Var.Hi"], p = h[, "Pr()"])
m <- localmoran(x, w, conditional = FALSE); local("moran-total", value = m[, 1], expected = m[, 2], variance = m[, 3], p = m[, 5])

fit <- lm(x ~ log(NWBIR74) + BIR79, map)
global("residual-normal", lm.morantest(fit, w, alternative = two))
keep("residual-exact", 1, p = lm.morantest.exact(fit, w, alternative = two)$p.value)
keep("coefficients", 1:3, estimate = coef(fit), standard_error = coef(summary(fit))[, 2])
sad <- as.data.frame(localmoran.sad(fit, nb = nb, style = "W", alternative = two))
local("residual-local-normal", value = sad[, 1], expected = sad[, "Expectation"], variance = sad[, "Variance"])
local("residual-local-exact", p = sapply(localmoran.exact(fit, nb = nb, style = "W", alternative = two), function(area) area$p.value))

bayes <- EBImoran.mc(map$SID74, map$BIR74, w, 9)
keep("empirical-bayes", 1, value = bayes$statistic)
local("empirical-bayes-local", x = bayes$z, value = localmoran(bayes$z, w)[, 1])
steps <- sp.correlogram(nb, x, order = 6, method = "I")$res
p <- 2 * pnorm(-abs(steps[, 1] - steps[, 2]) / sqrt(steps[, 3]))
keep("correlogram", 1:6, value = steps[, 1], expected = steps[, 2], variance = steps[, 3], p = p, p_adjusted = p.adjust(p, "holm"))

centers <- st_coordinates(st_centroid(st_geometry(map)))
band <- function(from, to) nb2listw(dnearneigh(centers, from, to), zero.policy = TRUE)
for (i in 1:3) { test <- moran.test(x, band(0.35 * (i - 1), 0.35 * i), zero.policy = TRUE, alternative = two); global("bands", test, i) }
global("islands-kept", moran.test(x, band(0, 0.3), zero.policy = TRUE, alternative = two))
global("islands-kept", geary.test(x, band(0, 0.3), zero.policy = TRUE, alternative = two), 2)
global("rook-order-2", moran.test(x, nb2listw(nblag_cumul(nblag(poly2nb(st_geometry(map), queen = FALSE), 2))), alternative = two))
write.csv(rows, "tests/SpatialAuto.Cli.Tests/Expected/spdep.csv", row.names = FALSE, quote = FALSE)
