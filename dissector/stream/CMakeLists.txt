otscope_library(otsc_stream otsc_core)
target_compile_options(otsc_stream PRIVATE ${OTSCOPE_TRACE_COMPARISONS})
