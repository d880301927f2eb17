-- What each report has besides its holdings: the securities that the public form withholds, assets
-- that it does not list, and cash. These amounts bring the total of the report's lines up to its
-- net assets.
-- grain: report_key, place
-- kind: view

{% for security_id, name, instrument, asset_class, amount in [
    ('Miscellaneous securities', 'Miscellaneous securities', 'security', 'other', 'withheld'),
    ('(unlisted)', 'Assets that the filing does not list', 'offset', 'other', 'unlisted'),
] %}
select
    report_key,
    {{ loop.index }} as place,
    '{{ security_id }}' as security_id,
    '{{ name }}' as name,
    '{{ instrument }}' as instrument,
    '{{ asset_class }}' as asset_class,
    {{ amount }} as market_value
from {{ ref('filed_reports') }}
where lines > 0 and {{ amount }} <> 0
union all
{% endfor %}
select
    report_key,
    3 as place,
    'Other assets less liabilities' as security_id,
    'Other assets less liabilities' as name,
    'offset' as instrument,
    'cash' as asset_class,
    residual - unlisted as market_value
from {{ ref('filed_reports') }}
where lines > 0
