target_sources(amerta_core PRIVATE attributes.c bench.c estimate.c forcing.c gauges.c log.c metrics.c
               model.c preflight.c recorder.c resources.c restart.c run.c schedule.c setup.c
               solver.c stepper.c sweep.c watch.c)
