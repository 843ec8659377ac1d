target_sources(amerta_core PRIVATE polyline.c root.c sum.c)
