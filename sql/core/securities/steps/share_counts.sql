-- The diluted weighted average of shares in each report, for its shortest period. Some filers write
-- the count in thousands or millions, so it is checked against net income divided by earnings per
-- share, and replaced by that figure if needed. Rounded earnings per share, and preferred
-- dividends, can make that figure wrong by a small multiple, so the count is replaced only if
-- earnings are five cents a share or more. A count of under 500,000 is dropped, as a sign that the
-- whole report is in thousands.
-- grain: accession

with periods as (
    select
        accession,
        quarters,
        max(value) filter (where measure = 'shares' and value > 0) as stated,
        max(value) filter (where measure = 'earnings')
        / nullif(max(value) filter (where measure = 'earnings per share'), 0) as implied,
        abs(max(value) filter (where measure = 'earnings per share')) >= 0.05 as is_precise
    from {{ ref('company_facts') }}
    where years_back = 0 and quarters > 0
    group by accession, quarters
),

-- Where the shortest period has no earnings per share, a longer one checks its count.
counts as (
    select
        accession,
        first_value(stated) over (partition by accession order by stated is null, quarters)
            as stated,
        case when implied > 0 then implied end as implied,
        is_precise
    from periods
    qualify
        row_number() over (
            partition by accession order by coalesce(implied, 0) <= 0, quarters
        ) = 1
),

checked as (
    select
        accession,
        case
            when implied is null or {{ is_within('implied / stated', 10) }} then stated
            {% for scale in ['1e3', '1e6', '1e-3'] %}
            {% set ratio %}implied / stated / {{ scale }}{% endset %}
            when {{ is_within(ratio, 2) }} then stated * {{ scale }}
            {% endfor %}
            when is_precise then implied
        end as shares
    from counts
)

select * from checked
where shares >= 500000
