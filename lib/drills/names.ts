/** A run has a sandbox of its own, whose name is the run's id. The name does not give the drill away. */
export const RUN_PREFIX = "drill-run-";
