-- The diluted weighted average of shares in each report, for its shortest period. Some filers write
-- the count in thousands or millions, so it is checked against net income divided by earnings per
-- share, and replaced by that figure if needed. The income is that of the common stock, after
-- preferred dividends, where the report gives it. Rounded earnings per share can make that figure
-- wrong by a small multiple, so the count is replaced only if earnings are five cents a share or
-- more. The company's last confirmed count is a second check: it shows whether the mistake is in
-- the count or in the earnings, and gives the scale where the earnings cannot. A count of under
-- 500,000 is dropped, as a sign that the whole report is in thousands.
-- grain: accession

{% set fewest_shares = 500000 %}

with periods as (
    select
        accession,
        quarters,
        max(value) filter (where measure = 'shares' and value > 0) as stated,
        nullif(coalesce(
            max(value) filter (where measure = 'common earnings'),
            max(value) filter (where measure = 'earnings')
        ), 0) / nullif(max(value) filter (where measure = 'earnings per share'), 0) as implied,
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
        implied,
        is_precise
    from periods
    qualify
        row_number() over (
            partition by accession order by implied is null, implied < 0, quarters
        ) = 1
),

confirmed as (
    select
        counts.*,
        reports.cik,
        case
            when {{ is_within('counts.implied / counts.stated', 10) }} then counts.stated
            else counts.stated * {{ scale_of('counts.stated', 'abs(counts.implied)') }}
        end as shares,
        row_number() over (partition by reports.cik order by reports.filed_on, reports.accession)
            as place
    from counts
    inner join {{ ref('company_reports') }} as reports on counts.accession = reports.accession
),

sequenced as (
    select
        confirmed.*,
        max(case when shares >= {{ fewest_shares }} then place end) over (
            partition by cik order by place rows between unbounded preceding and 1 preceding
        ) as earlier_place
    from confirmed
),

checked as (
    select
        own.accession,
        case
            when {{ is_within('earlier.shares / own.stated', 2) }} then own.stated
            when own.shares is not null then own.shares
            when own.implied > 0 then case when own.is_precise then own.implied end
            else own.stated * coalesce({{ scale_of('own.stated', 'earlier.shares') }}, 1)
        end as shares
    from sequenced as own
    left join confirmed as earlier on own.cik = earlier.cik and own.earlier_place = earlier.place
)

select * from checked
where shares >= {{ fewest_shares }}
