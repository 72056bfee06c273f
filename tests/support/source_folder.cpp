// A file of its own, so that the objects of the tests do not depend on where the checkout is.
const char* celrast_source_folder() { return CELRAST_SOURCE_DIR; }
