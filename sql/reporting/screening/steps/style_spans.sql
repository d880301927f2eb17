-- The style box of each portfolio's long stocks, and the period for which it is the portfolio's
-- latest style box.
-- grain: portfolio_id, valid_from
-- kind: view

select
    portfolio_id,
    style_box,
    {{ validity('date', 'portfolio_id', backdated=false) }}
from {{ ref('portfolio_styles') }}
where side = 'long'
