target_sources(amerta_core PRIVATE backend_netcdf4.c backend_pnetcdf.c checkpoint.c csv.c dataset.c
               files.c results.c schema.c)
