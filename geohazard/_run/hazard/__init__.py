"""The options that decide a site's hazard, for every job that takes them."""
