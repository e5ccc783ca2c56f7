"""Results as a notebook wants them: sentences, charts, data frames and samples."""
