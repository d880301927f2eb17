-- The categories table, one row a category.
-- grain: category

{{ one_row_per_key('categories') }}
