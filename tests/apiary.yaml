# A sixth product, made up for the tests. Its texts hold markup, which must stay text.
format: 1
product: apiary
name: {ru: "Пасеки <b>и</b> ульи", en: "Apiaries <b>&</b> {hives}"}
count_label: {ru: Число ульев, en: Hives}
quantile_table: classic
guarantee: 0.84
contracts: 400
rate_decimals: 2
load: 25
commission: 10
allowed_loads: 15..25
term_rule: months
cap: 60
risks:
  # To = 100 · 0.5 · 0.2 = 10; Tr = 1.2 · 10 · 1 · √(0.8 / 80) = 1.2; Tb = 11.2 / 0.75 = 14.93
  frost:
    name: {ru: Вымерзание, en: Frost}
    perils:
      - {probability: 0.2, payout_ratio: 0.5}
  # To = 100 · 0.1 · 0.5 = 5; Tr = 1.2 · 5 · 1 · √(0.5 / 200) = 0.3; Tb = 5.3 / 0.75 = 7.07
  bears:
    name: {ru: Медведи, en: "Bears <script>"}
    perils:
      - {probability: 0.5, payout_ratio: 0.1}
inputs:
  winter:
    name: {ru: Зимовка, en: Wintering}
    type: choice
    choices:
      shed: {ru: В омшанике, en: In a shed}
      open: {ru: На воле, en: In the open}
  forest:
    name: {ru: Расстояние до леса, en: Distance to the forest}
    type: decimal
    unit: {ru: км, en: km}
    bounds: '[0, ∞)'
  dogs:
    name: {ru: Собаки, en: Dogs}
    type: whole
    bounds: '[0, 10]'
factors:
  keeper:
    name: {ru: Опыт пчеловода, en: "Keeper's <i>skill</i>"}
    kind: range
    allowed: 0.5..8
  shelter:
    name: {ru: Укрытие, en: Shelter}
    kind: table
    row_input: winter
    allowed_when: months > 3
    table: |
      | shed | 0.8      |
      | open | 1.1..1.4 |
  guard:
    name: {ru: Охрана, en: Guard}
    kind: formula
    formula: (4 - dogs) / (3 * forest)
    risks: [bears]
