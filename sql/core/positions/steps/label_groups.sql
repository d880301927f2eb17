-- The identifying information of each group of labels (see grouped_labels). The more information a
-- group has, the higher its strength.
-- grain: group_id

with known as (
    select
        grouped.group_id,
        min(labels.label_key) as first_label_key,
        min(labels.isin) as isin,
        min(labels.cusip) as cusip,
        bool_or(labels.has_ticker) as has_ticker,
        count(labels.ticker) > 0 as has_ticker_or_id,
        bool_or(labels.name is not null and not labels.is_bond) as has_name,
        count(labels.country) > 0 as has_country,
        bool_or(labels.is_listed) as is_listed
    from {{ ref('grouped_labels') }} as grouped
    inner join {{ ref('label_evidence') }} as labels on grouped.label_key = labels.label_key
    group by grouped.group_id
)

select
    known.*,
    {% for test in [
        'has_ticker_or_id', 'has_country', 'has_name', 'has_name and has_ticker_or_id',
        'cusip is not null', 'isin is not null',
    ] %}
    {{ '+ ' if not loop.first }}case when {{ test }} then {{ 2 ** loop.index0 }} else 0 end
    {% endfor %}
        as strength
from known
