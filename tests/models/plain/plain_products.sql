-- Every choice of three factors, with zeros and both signs.

with factors as (
    select unnest([-2.5, -0.1, 0, 0.3, 4]::double[]) as factor
),

choices as (
    select [a.factor, b.factor, c.factor] as choice, unnest(choice) as factor
    from factors as a, factors as b, factors as c
)

select [product(factor)] as plain, [{{ product('factor') }}] as fast
from choices
group by choice
