# Writes the files of this folder: Rscript write.R
tests <- data.frame(
  stress = c(345, 338, 302, 296, 257, 262),
  cycles = c(1710, 640, 18450, 61207, 455120, 2e6),
  runout = c(FALSE, FALSE, FALSE, FALSE, FALSE, TRUE),
  specimen = paste0("B", 1:6)
)
write.table(tests, "table.txt")
write.table(tests, "tabs.txt", sep = "\t")
write.table(tests, "unquoted.txt", quote = FALSE)
write.table(tests[c(4, 1:3)], "names_first.txt")
write.table(data.frame(tests[1:3], row.names = tests$specimen), "named_rows.txt")
write.csv(tests, "csv.txt")
write.csv2(tests, "csv2.txt")
