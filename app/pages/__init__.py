"""The pages, by subject: routes, forms and what their templates are given."""
