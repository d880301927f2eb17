-- Other names for countries: formal ones, everyday ones, and the German ones in issuers' downloads.
-- grain: spelling

select
    aliases.spelling,
    aliases.code
from (
    values
    ('UAE', 'AE'), ('Ver. Arabische Emirate', 'AE'), ('Vereinigte Arabische Emirate', 'AE'),
    ('Argentinien', 'AR'), ('Österreich', 'AT'), ('Australien', 'AU'), ('Belgien', 'BE'),
    ('Brunei Darussalam', 'BN'), ('Bolivia, Plurinational State of', 'BO'),
    ('Bonaire, Sint Eustatius and Saba', 'BQ'), ('Brasilien', 'BR'), ('Kanada', 'CA'),
    ('Congo, The Democratic Republic of the', 'CD'), ('Schweiz', 'CH'), ('Cote d''Ivoire', 'CI'),
    ('Ivory Coast', 'CI'), ('Mainland China', 'CN'), ('People''s Republic of China', 'CN'),
    ('Kolumbien', 'CO'), ('Cape Verde', 'CV'), ('Curacao', 'CW'), ('Czechia', 'CZ'),
    ('Tschechien', 'CZ'), ('Tschechische Republik', 'CZ'), ('Deutschland', 'DE'),
    ('Dänemark', 'DK'), ('Ägypten', 'EG'), ('Spanien', 'ES'), ('Finnland', 'FI'),
    ('Falkland Islands (Malvinas)', 'FK'), ('Micronesia, Federated States of', 'FM'),
    ('Frankreich', 'FR'), ('Britain', 'GB'), ('England', 'GB'), ('Great Britain', 'GB'),
    ('Großbritannien', 'GB'), ('U.K.', 'GB'), ('UK', 'GB'), ('Vereinigtes Königreich', 'GB'),
    ('Griechenland', 'GR'), ('Hong Kong SAR', 'HK'), ('Hongkong', 'HK'), ('Ungarn', 'HU'),
    ('Indonesien', 'ID'), ('Irland', 'IE'), ('Indien', 'IN'), ('Iran, Islamic Republic of', 'IR'),
    ('Italien', 'IT'), ('Korea, Democratic People''s Republic of', 'KP'), ('Korea', 'KR'),
    ('Korea (South)', 'KR'), ('Korea, Republic of', 'KR'), ('Korea, South', 'KR'),
    ('Republic of Korea', 'KR'), ('Südkorea', 'KR'), ('Kaimaninseln', 'KY'),
    ('Lao People''s Democratic Republic', 'LA'), ('Luxemburg', 'LU'),
    ('Moldova, Republic of', 'MD'), ('Saint Martin (French part)', 'MF'), ('Macao', 'MO'),
    ('Mexiko', 'MX'), ('Holland', 'NL'), ('Niederlande', 'NL'), ('The Netherlands', 'NL'),
    ('Norwegen', 'NO'), ('Neuseeland', 'NZ'), ('Philippinen', 'PH'), ('Polen', 'PL'),
    ('Palestine, State of', 'PS'), ('Katar', 'QA'), ('Rumänien', 'RO'),
    ('Russian Federation', 'RU'), ('Russland', 'RU'), ('Saudi-Arabien', 'SA'), ('Schweden', 'SE'),
    ('Singapur', 'SG'), ('Saint Helena, Ascension and Tristan da Cunha', 'SH'),
    ('Slovak Republic', 'SK'), ('Slowakei', 'SK'), ('Sint Maarten (Dutch part)', 'SX'),
    ('Syrian Arab Republic', 'SY'), ('Swaziland', 'SZ'), ('Turkiye', 'TR'), ('Türkei', 'TR'),
    ('Türkiye', 'TR'), ('Taiwan, Province of China', 'TW'), ('Tanzania, United Republic of', 'TZ'),
    ('U.S.', 'US'), ('U.S.A.', 'US'), ('United States of America', 'US'),
    ('Vereinigte Staaten', 'US'), ('Holy See (Vatican City State)', 'VA'),
    ('Venezuela, Bolivarian Republic of', 'VE'), ('Virgin Islands, British', 'VG'),
    ('Virgin Islands, U.S.', 'VI'), ('Viet Nam', 'VN'), ('Südafrika', 'ZA')
) as aliases (spelling, code)
