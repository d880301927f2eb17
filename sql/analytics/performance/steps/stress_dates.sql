-- The user's stress periods, or else the built-in ones, which are whole months. With --as-of,
-- periods that end after the rating month are left out.
-- grain: period

with own as (
    {{ one_row_per_key('stress_periods') }}
),

usual (period, start_date, end_date) as (
    values
    ('Dot-com crash', date '2000-04-01', date '2002-09-30'),
    ('Financial crisis', date '2007-11-01', date '2009-02-28'),
    ('Covid crash', date '2020-02-01', date '2020-03-31'),
    ('2022 selloff', date '2022-01-01', date '2022-09-30')
),

chosen as (
    select
        period,
        start_date,
        end_date
    from own
    union all
    select
        cast(period as varchar) as period,
        start_date,
        end_date
    from usual
    where not exists (select 1 from own)
)

select
    chosen.*,
    {{ month_of('end_date') }} as last_month
from chosen
where {{ by_as_of(month_of('end_date')) }}
