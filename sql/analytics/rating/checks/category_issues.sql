-- Funds that have moved to another broad asset class, which may be a reason to suspend their
-- rating.
-- grain: code, id, date
-- kind: check

select
    {{ issue(
        'info', 'category_history', 'broad_asset_class_changed', 'funds.fund_id', 'later.date'
    ) }},
    {{ say(
        '{} moved from {} to {} on {}. If its strategy changed, set suspended_on in funds to '
        'suspend its rating.',
        'funds.fund_id', 'was.broad_asset_class', 'became.broad_asset_class', 'later.date'
    ) }} as message
from {{ ref('category_changes') }} as earlier
inner join {{ ref('category_changes') }} as later
    on earlier.fund_id = later.fund_id and earlier.valid_until = later.valid_from
inner join {{ ref('categories') }} as was on earlier.category = was.category
inner join {{ ref('categories') }} as became on later.category = became.category
inner join {{ ref('funds') }} as funds on earlier.fund_id = funds.fund_id
where was.broad_asset_class <> became.broad_asset_class and funds.suspended_month is null
