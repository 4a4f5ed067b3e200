# Made up. Boxed programmes at fixed prices, base rates under conditions, risks that exclude each other, whole roubles.
format: 2
product: home
name: Квартиры и дома
term_rule: table
term_table: {1: 0.2, 2: 0.3, 3: 0.4, 4: 0.5, 5: 0.6, 6: 0.7, 7: 0.75, 8: 0.8, 9: 0.85, 10: 0.9, 11: 0.95, 12: 1}
term_beyond_year: months
premium_decimals: 0
minimum_premium: 900
payment_plans:
  thirds: {name: Тремя взносами, shares: [40, 30, 30], due_months: [0, 3, 6]}
risks:
  box: {name: Коробочная программа, rate_unit: money, sums: 300 000; 600 000, exclusive_group: walls}
  walls: {name: Конструкции, approved_rate: '0,18', exclusive_group: walls}
  neighbours: {name: Ответственность перед соседями, rate_unit: money, approved_rate: 750, sums: 500000}
inputs:
  building: {name: Строение, type: choice, required: yes, choices: {flat: Квартира, house: Дом}}
  material: {name: Стены, type: choice, choices: {stone: Камень, wood: Дерево}}
  built: {name: Построено, type: date, default: 01.01.2000}
  building_age: {name: Возраст, type: whole, formula: years(built)}
  count_of_stoves: {name: Печей, type: whole, none_value: 0}
factors:
  boxed:
    name: Цена программы
    role: base
    kind: table
    risks: [box]
    row_input: sum_insured
    column_input: building
    table: |
      |         | flat  | house |
      | 300 000 | 1 490 | 2 490 |
      | 600 000 | 2 590 | -     |
  houses:
    name: Тариф для домов
    role: base
    kind: table
    risks: [walls]
    allowed_when: building == "house"
    row_input: material
    table: |
      | stone | 0,35 |
      | wood  | 0,62 |
  stoves: {name: Печи, role: addition, kind: formula, risks: [walls], formula: 0.04 * count_of_stoves}
  together: {name: В комплекте, kind: formula, formula: 0.8, risks: [neighbours], allowed_when: covered("walls")}
  instalments:
    name: Рассрочка
    kind: table
    row_input: payment_plan
    table: |
      | single | 1    |
      | thirds | 1.07 |
rules:
  old_house:
    when: building == "house" and building_age > 35
    action: decline
    message: Дома старше 35 лет по этой программе не страхуются.
    risks: [walls]
