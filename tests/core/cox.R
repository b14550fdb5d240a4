# What R's survival package gives for each file named: a line of JSON for each. test_cox.py runs this.
suppressMessages(library(survival))
tight <- coxph.control(eps = 1e-12, toler.chol = 1e-13, iter.max = 50)
numbers <- function(x) paste0("[", paste(sprintf("%.15g", x), collapse = ","), "]")
for (file in commandArgs(TRUE)) {
  d <- read.csv(file)
  d <- d[rep(seq_len(nrow(d)), d$repeats), ]
  f <- Surv(entry, month, stopped) ~ a + b + c + strata(stratum)
  plain <- coxph(f, d, weights = w, robust = FALSE, control = tight)
  robust <- coxph(f, d, weights = w, cluster = cluster, control = tight)
  s <- survSplit(Surv(entry, month, stopped) ~ ., d, cut = 6, episode = "part")
  s$late <- with(s, cbind(a, b, c) * (part == 2))
  split <- coxph(update(f, . ~ . + late), s, weights = w, cluster = cluster, control = tight)
  found <- list(coef = coef(plain), model = vcov(plain), robust = vcov(robust), log = plain$loglik,
                drift = cox.zph(plain, transform = "log")$table[, "chisq"],
                late = coef(split)[4:6], late_se = sqrt(diag(vcov(split)))[4:6])
  cat("{", paste0('"', names(found), '":', sapply(found, numbers), collapse = ","), "}\n")
}
