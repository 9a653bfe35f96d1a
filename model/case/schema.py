"""Every table of a case, declared once for the readers, checks, editors, workbook template and file reference."""

from model.case.declarations import UNLIMITED, Column, DemandForm, Group, ProductKind, Table, TextColumn
from model.case.dimensions import (
    INPUT,
    LEVEL,
    MACHINE,
    PERIOD,
    PLANT,
    PRODUCT,
    RIVAL,
    SCENARIO,
    TO_PLANT,
)
from model.text.units import Unit

REQUIRED = OPTIONAL = None
SOLD = (ProductKind.SOLD,)
MADE = (ProductKind.SOLD, ProductKind.COMPONENT)
MATERIALS = (ProductKind.MATERIAL,)
CURVES = (DemandForm.CURVES,)
FORECASTS = (DemandForm.FORECAST, DemandForm.PLANT_FORECAST)
_LIST_PRICE = "the list price; required with curves"
_NO_PIN = "the plan chooses"
_NO_BOUND = "none; required with curves"

# fmt: off
_DECLARED = (
    Table("products", "Products", Group.COMPANY, (PRODUCT,),
          "What the company sells, and any components and materials.", (
        Column("volume", "volume", "Volume", Unit.SPACE_PER_UNIT, 1,
               "The storage space that one unit takes.", "vf"),
    ), texts=(
        TextColumn("description", "description", "Description", "A name to go with the product's code."),
        TextColumn("kind", "kind", "Kind", "A component is made but not sold. A material is only bought.", {
            ProductKind.SOLD: "Sold", ProductKind.COMPONENT: "Component", ProductKind.MATERIAL: "Material",
        }),
    )),
    Table("plants", "Plants", Group.COMPANY, (PLANT,),
          "The company's plants. Each makes, stores and sells. A warehouse is a plant that makes nothing."),
    Table("machines", "Lines", Group.OPTIONAL, (MACHINE,),
          "Production lines or kinds of machine, each with hours of its own. There may be none."),
    Table("levels", "Workforce levels", Group.COMPANY, (LEVEL,),
          "Grades of worker that differ in speed and pay."),
    Table("periods", "Periods", Group.COMPANY, (PERIOD,),
          "The weeks, months or quarters of the plan, in order.", texts=(
        TextColumn("copied_from", "copied_from", "Copy of",
                   "The period whose figures rolling forward copied. Empty once they have been reviewed."),
    )),
    Table("rivals", "Rivals", Group.MARKET, (RIVAL,),
          "Competitors who see the company's prices and then set theirs. There may be none."),
    Table("scenarios", "Scenarios", Group.SCENARIOS, (SCENARIO,),
          "The futures that the plan must hold up in.", (
        Column("probability", "probability", "Probability", Unit.SHARE, REQUIRED,
               "How likely the scenario is. The probabilities sum to 1.", "prob"),
    )),

    Table("process_times", "Process times", Group.COMPANY, (PRODUCT, LEVEL),
          "The time that one unit takes, by the level of the worker who makes it.", (
        Column("labour_hours", "labour_hours", "Labour time", Unit.HOURS_PER_UNIT, 0,
               "Working hours to make one unit.", "a"),
        Column("machine_hours", "machine_hours", "Machine time", Unit.HOURS_PER_UNIT, 0,
               "Machine hours to make one unit.", "b"),
    ), kinds=MADE),
    Table("working_hours", "Working hours", Group.COMPANY, (LEVEL, PERIOD),
          "The regular hours of one worker in one period.", (
        Column("hours", "working_hours", "Regular hours", Unit.HOURS_PER_WORKER, REQUIRED,
               "Hours that one worker gives in the period, without overtime.", "C"),
    )),
    Table("plant_capacity", "Plant capacity", Group.COMPANY, (PLANT, PERIOD),
          "The machine time and storage space of each plant.", (
        Column("machine_hours", "machine_capacity", "Machine hours", Unit.HOURS, UNLIMITED,
               "Machine hours available in the period, for all products together.", "M", is_limit=True),
        Column("storage", "storage", "Storage", Unit.SPACE, UNLIMITED,
               "Space for the stock held at the end of the period.", "CapL", is_limit=True),
    )),
    Table("initial_workforce", "Starting workforce", Group.COMPANY, (PLANT, LEVEL),
          "Who is on the payroll before the first period.", (
        Column("workers", "initial_workers", "Workers", Unit.WORKERS, 0,
               "Workers employed when the plan starts.", "Iw"),
    )),

    Table("forecast", "Forecast", Group.MARKET, (PRODUCT, PERIOD),
          "What the whole company would sell at its list prices. Any plant may serve any customer.", (
        Column("units", "forecast", "Forecast", Unit.UNITS, REQUIRED, "Units that would sell at the list price."),
    ), kinds=SOLD, used_with=(DemandForm.FORECAST,)),
    Table("plant_forecast", "Forecast by plant", Group.MARKET, (PRODUCT, PLANT, PERIOD),
          "What each plant would sell to its own customers at the list prices.", (
        Column("units", "plant_forecast", "Forecast", Unit.UNITS, REQUIRED,
               "Units that the plant would sell at the list price."),
    ), kinds=SOLD, used_with=(DemandForm.PLANT_FORECAST,)),
    Table("list_prices", "List prices", Group.MARKET, (PRODUCT, PERIOD),
          "Today's prices, which the forecast assumes.", (
        Column("price", "list_price", "List price", Unit.PRICE, REQUIRED, "The price that we charge today.",
               otherwise="required with a forecast"),
    ), kinds=SOLD, needed_with=FORECASTS),
    Table("elasticities", "Elasticities", Group.MARKET, (PRODUCT, PERIOD),
          "How the forecast reacts to our price and to the rivals'.", (
        Column("own", "own_elasticity", "Elasticity", Unit.ELASTICITY, 0,
               "The percentage of sales lost for each 1% on our price."),
        Column("cross", "cross_elasticity", "Cross elasticity", Unit.ELASTICITY, 0,
               "The percentage of sales won for each 1% on the lowest rival price."),
    ), kinds=SOLD, used_with=FORECASTS),
    Table("rival_prices", "Rivals' prices", Group.MARKET, (PRODUCT, RIVAL, PERIOD),
          "What each rival charges, and how far it follows our price.", (
        Column("price", "rival_list_price", "Rival's price today", Unit.PRICE, OPTIONAL,
               "The price that the forecast assumes.", otherwise="the rival does not sell it"),
        Column("expected_price", "rival_expected_price", "Rival's expected price", Unit.PRICE, OPTIONAL,
               "What the rival will charge if we keep our list price.", otherwise="its price today"),
        Column("follows", "rival_follows", "Follows us by", Unit.SHARE, 0,
               "The share of our percentage change that the rival copies, at most 1."),
        Column("units", "rival_units", "Rival's sales", Unit.UNITS, OPTIONAL,
               "Units that the rival sells at its expected price.", otherwise="not known"),
    ), kinds=SOLD, used_with=FORECASTS, needed_with=()),
    Table("demand_factors", "Demand by scenario", Group.SCENARIOS, (PRODUCT, PERIOD, SCENARIO),
          "How far each scenario moves our demand.", (
        Column("factor", "demand_factor", "Demand factor", Unit.FACTOR, 1,
               "Multiplies what we can sell: 1.15 is 15% more."),
    ), kinds=SOLD),
    Table("market", "Market size", Group.MARKET, (PRODUCT, PERIOD, SCENARIO),
          "What the whole market takes, from the company and its rivals together.", (
        Column("demand", "demand", "Market demand", Unit.UNITS, UNLIMITED,
               "Units that the market takes. Sales beyond it are oversupply and are penalised.", "D", is_limit=True),
    ), kinds=SOLD),
    Table("curves", "Our demand curves", Group.MARKET, (PRODUCT, PLANT, PERIOD),
          "What a plant can sell: base demand − own slope × our price + cross slope × the lowest rival price.", (
        Column("base_demand", "base_demand", "Base demand", Unit.UNITS, REQUIRED,
               "Units that the plant could sell if every price were 0.", "α"),
        Column("own_slope", "own_slope", "Own slope", Unit.SLOPE, REQUIRED,
               "Units lost when our price rises by 1.", "β"),
        Column("cross_slope", "cross_slope", "Cross slope", Unit.SLOPE, 0,
               "Units won when the lowest rival price rises by 1.", "γ"),
    ), kinds=SOLD, used_with=CURVES),
    Table("price_bounds", "Our price bounds", Group.MARKET, (PRODUCT, PLANT, PERIOD),
          "The range within which the plan may set our prices. Make both the same to fix a price.", (
        Column("min_price", "min_price", "Lowest price", Unit.PRICE, REQUIRED,
               "The lowest price that we would charge.", "LPL", otherwise=_LIST_PRICE),
        Column("max_price", "max_price", "Highest price", Unit.PRICE, REQUIRED,
               "The highest price that we would charge.", "UPL", otherwise=_LIST_PRICE),
    ), kinds=SOLD, needed_with=CURVES),
    Table("price_rules", "Price rules", Group.OPTIONAL, (PRODUCT, PERIOD),
          "How far a price may move from one period to the next. Make both 0 to hold it.", (
        Column("max_rise", "max_rise", "Largest rise", Unit.SHARE, UNLIMITED,
               "The most that the price may rise, as a share of the previous period's.", is_limit=True),
        Column("max_cut", "max_cut", "Largest cut", Unit.SHARE, UNLIMITED,
               "The most that the price may fall, as a share of the previous period's.", is_limit=True),
    ), kinds=SOLD),
    Table("initial_prices", "Starting prices", Group.OPTIONAL, (PRODUCT,),
          "The prices before the first period, from which the price rules count.", (
        Column("price", "initial_price", "Starting price", Unit.PRICE, OPTIONAL,
               "The price in force when the plan starts.", otherwise="the first price is free"),
    ), kinds=SOLD, needed_with=()),
    Table("rival_curves", "Rivals' demand curves", Group.MARKET, (PRODUCT, RIVAL, PERIOD),
          "What a rival can sell: base demand − own slope × its price + cross slope × our lowest price.", (
        Column("base_demand", "rival_base_demand", "Base demand", Unit.UNITS, REQUIRED,
               "Units that the rival could sell if every price were 0.", "α′"),
        Column("own_slope", "rival_own_slope", "Own slope", Unit.SLOPE, REQUIRED,
               "Units that the rival loses when its price rises by 1. It must be above 0.", "β′"),
        Column("cross_slope", "rival_cross_slope", "Cross slope", Unit.SLOPE, 0,
               "Units that the rival wins when our lowest price rises by 1.", "γ′"),
    ), kinds=SOLD, used_with=CURVES),
    Table("rival_price_bounds", "Rivals' price bounds", Group.MARKET, (PRODUCT, RIVAL, PERIOD),
          "The range within which each rival sets its price.", (
        Column("min_price", "rival_min_price", "Lowest price", Unit.PRICE, REQUIRED,
               "The lowest price that the rival would charge.", "LPF", otherwise=_NO_BOUND),
        Column("max_price", "rival_max_price", "Highest price", Unit.PRICE, REQUIRED,
               "The highest price that the rival would charge.", "UPF", otherwise=_NO_BOUND),
    ), kinds=SOLD, needed_with=CURVES),
    Table("rival_capacity", "Rivals' capacity", Group.MARKET, (PRODUCT, PERIOD),
          "The most that all rivals together can sell.", (
        Column("capacity", "rival_capacity", "Capacity", Unit.UNITS, UNLIMITED,
               "Units that the rivals can supply between them.", "CapF", is_limit=True),
    ), kinds=SOLD),

    Table("production_costs", "Production costs", Group.COSTS, (PRODUCT, PLANT, LEVEL, PERIOD, SCENARIO),
          "What it costs to make one unit, apart from wages.", (
        Column("unit_cost", "unit_cost", "Unit cost", Unit.PRICE, 0,
               "Materials, energy and other costs of one unit.", "cp"),
    ), kinds=MADE),
    Table("setups", "Set-ups", Group.COSTS, (PRODUCT, PLANT, PERIOD),
          "What it takes to make a product at a plant in a period at all.", (
        Column("setup_cost", "setup_cost", "Set-up cost", Unit.MONEY, 0,
               "Paid once in each period in which the product is made there.", "ck"),
        Column("setup_hours", "setup_hours", "Set-up time", Unit.HOURS, 0,
               "Machine hours that the set-up takes."),
        Column("max_units", "max_make", "Most that can be made", Unit.UNITS, UNLIMITED,
               "The most that can be made in the period. 0 means that it is not made there.", is_limit=True),
        Column("min_units", "min_make", "Minimum production", Unit.UNITS, 0,
               "Units that must be made in the period."),
        Column("min_batch", "min_batch", "Smallest batch", Unit.UNITS, 0,
               "The least that is made in a period in which any is."),
    ), kinds=MADE),
    Table("holding_costs", "Holding costs", Group.COSTS, (PRODUCT, PLANT, PERIOD, SCENARIO),
          "What it costs to keep stock.", (
        Column("holding_cost", "holding_cost", "Holding cost", Unit.PRICE, 0,
               "Paid for each unit in stock at the end of the period.", "cIf"),
    )),
    Table("wages", "Wages", Group.COSTS, (PLANT, LEVEL, PERIOD, SCENARIO), "What a worker is paid.", (
        Column("wage", "wage", "Wage", Unit.MONEY_PER_WORKER, 0,
               "The pay of one worker for the period's regular hours.", "cl"),
    )),
    Table("staffing", "Hiring and lay-offs", Group.COSTS, (PLANT, LEVEL, PERIOD),
          "What it costs to change the workforce, and how small or large it may be.", (
        Column("hire_cost", "hire_cost", "Hiring cost", Unit.MONEY_PER_WORKER, 0,
               "Paid for each worker taken on.", "cwh"),
        Column("fire_cost", "fire_cost", "Lay-off cost", Unit.MONEY_PER_WORKER, 0,
               "Paid for each worker laid off.", "cwl"),
        Column("min_workers", "min_workers", "Fewest workers", Unit.WORKERS, 0,
               "The head count may not fall below this."),
        Column("max_workers", "max_workers", "Most workers", Unit.WORKERS, UNLIMITED,
               "The head count may not rise above this.", is_limit=True),
    )),

    Table("initial_stock", "Starting stock", Group.OPTIONAL, (PRODUCT, PLANT),
          "What is in store before the first period.", (
        Column("units", "initial_stock", "Units in stock", Unit.UNITS, 0, "Units in store when the plan starts."),
        Column("owed", "initial_owed", "Units owed", Unit.UNITS, 0,
               "Units sold before the plan starts and still to be delivered."),
    )),
    Table("stock_targets", "Minimum stock", Group.OPTIONAL, (PRODUCT, PLANT, PERIOD),
          "Safety stock. For a closing stock, give a figure for the last period only.", (
        Column("min_stock", "min_stock", "Minimum stock", Unit.UNITS, 0,
               "Units that must be in store at the end of the period."),
        Column("max_stock", "max_stock", "Maximum stock", Unit.UNITS, UNLIMITED,
               "The most that may be in store at the end of the period.", is_limit=True),
    )),
    Table("stock_cover", "Stock cover", Group.OPTIONAL, (PRODUCT, PERIOD),
          "Safety stock for the whole company, measured against the next period's forecast.", (
        Column("periods", "cover_periods", "Cover", Unit.PERIODS, 0,
               "Closing stock as a multiple of the next period's forecast. The last period uses its own."),
        Column("shortfall_cost", "shortfall_cost", "Shortfall cost", Unit.PRICE, UNLIMITED,
               "A penalty for each unit by which stock dips below the cover. Unlimited allows no dip.", is_limit=True),
    ), kinds=SOLD, used_with=FORECASTS),
    Table("commitments", "Committed sales", Group.OPTIONAL, (PRODUCT, PERIOD, SCENARIO),
          "Sales that contracts oblige the company to make.", (
        Column("min_sales", "min_sales", "Committed sales", Unit.UNITS, 0,
               "Units that the plants together must sell in the period."),
    ), kinds=SOLD),
    Table("overtime", "Overtime", Group.OPTIONAL, (PLANT, LEVEL, PERIOD),
          "Hours beyond the regular ones, decided once the scenario is known.", (
        Column("hours_per_worker", "overtime_limit", "Overtime allowed", Unit.HOURS_PER_WORKER, 0,
               "The most overtime that one worker may do in the period.", is_limit=True),
        Column("hourly_cost", "overtime_cost", "Overtime cost", Unit.MONEY_PER_HOUR, 0,
               "Paid for each hour of overtime."),
    )),
    Table("subcontracting", "Buying in", Group.OPTIONAL, (PRODUCT, PLANT, PERIOD),
          "Finished units bought from a subcontractor.", (
        Column("max_units", "max_bought", "Most that can be bought", Unit.UNITS, 0,
               "The most that the plant can buy in the period.", is_limit=True),
        Column("unit_cost", "bought_cost", "Purchase cost", Unit.PRICE, 0, "Paid for each unit bought."),
    ), kinds=MADE),
    Table("backlog", "Backlog", Group.OPTIONAL, (PRODUCT, PLANT, PERIOD),
          "Units sold now and delivered later. All are delivered by the end of the last period.", (
        Column("max_units", "max_backlog", "Most that can be owed", Unit.UNITS, 0,
               "The most that may be owed to customers at the end of the period.", is_limit=True),
        Column("backlog_cost", "backlog_cost", "Backlog cost", Unit.PRICE, 0,
               "Paid for each unit owed at the end of the period."),
    ), kinds=SOLD),

    Table("machine_times", "Line times", Group.OPTIONAL, (PRODUCT, PLANT, MACHINE),
          "The time that a product takes on each line.", (
        Column("hours", "line_hours", "Time on the line", Unit.HOURS_PER_UNIT, 0,
               "Hours on the line to make one unit."),
        Column("setup_hours", "line_setup_hours", "Set-up time on the line", Unit.HOURS, 0,
               "Hours that the line loses in each period in which the product is made."),
    ), kinds=MADE),
    Table("machine_capacity", "Line capacity", Group.OPTIONAL, (PLANT, MACHINE, PERIOD),
          "The hours that each line can run.", (
        Column("hours", "line_capacity", "Line hours", Unit.HOURS, UNLIMITED,
               "Hours available in the period, for all products together.", is_limit=True),
    )),
    Table("recipes", "Recipes", Group.OPTIONAL, (PRODUCT, INPUT),
          "What goes into a product. It is used at the plant, and in the period, in which the product is made.", (
        Column("units", "recipe", "Units used", Unit.UNITS_PER_UNIT, 0, "Units of the input in one unit made."),
    ), kinds=MADE),
    Table("purchases", "Material prices", Group.OPTIONAL, (PRODUCT, PLANT, PERIOD, SCENARIO),
          "What materials cost, and how much of them can be had.", (
        Column("price", "purchase_price", "Material price", Unit.PRICE, REQUIRED, "Paid for each unit bought."),
        Column("max_units", "max_purchase", "Material supply", Unit.UNITS, UNLIMITED,
               "The most that the plant can buy in the period.", is_limit=True),
    ), kinds=MATERIALS),
    Table("transfers", "Shipping", Group.OPTIONAL, (PRODUCT, PLANT, TO_PLANT, PERIOD),
          "The lanes between plants. Shipped units arrive in the same period.", (
        Column("max_units", "max_shipped", "Most that can be shipped", Unit.UNITS, 0,
               "The most that the lane carries in the period. 0 means that there is no lane.", is_limit=True),
        Column("unit_cost", "shipping_cost", "Shipping cost", Unit.PRICE, 0, "Paid for each unit shipped."),
    )),

    Table("price_pins", "Pinned prices", Group.OPTIONAL, (PRODUCT, PERIOD),
          "Prices that the plan must keep to. They are typed on the Product sheet.", (
        Column("price", "pinned_price", "Pinned price", Unit.PRICE, OPTIONAL,
               "The price at every plant, in every scenario.", otherwise=_NO_PIN),
    ), kinds=SOLD, needed_with=()),
    Table("sales_pins", "Pinned sales", Group.OPTIONAL, (PRODUCT, PERIOD, SCENARIO),
          "Sales that the plan must keep to. They are typed on the Product sheet.", (
        Column("sales", "pinned_sales", "Pinned sales", Unit.UNITS, OPTIONAL,
               "Units that the plants together sell.", otherwise=_NO_PIN),
    ), kinds=SOLD, needed_with=()),
    Table("plant_pins", "Pinned production and stock", Group.OPTIONAL, (PRODUCT, PLANT, PERIOD, SCENARIO),
          "Quantities that a plant must keep to. They are typed on the Product sheet.", (
        Column("made", "pinned_make", "Pinned production", Unit.UNITS, OPTIONAL,
               "Units made in the period.", otherwise=_NO_PIN),
        Column("stock", "pinned_stock", "Pinned stock", Unit.UNITS, OPTIONAL,
               "Units in store at the end of the period.", otherwise=_NO_PIN),
    ), kinds=MADE, needed_with=()),
)
# fmt: on

TABLES: dict[str, Table] = {table.name: table for table in _DECLARED}
COLUMNS: dict[str, Column] = {column.parameter: column for table in _DECLARED for column in table.columns}
"""Every value column, by parameter name."""
TABLE_OF: dict[str, Table] = {column.parameter: table for table in _DECLARED for column in table.columns}
"""The table that holds each parameter."""
TEXT_COLUMNS: dict[str, TextColumn] = {column.parameter: column for table in _DECLARED for column in table.texts}
TABLE_OF_TEXT: dict[str, Table] = {column.parameter: table for table in _DECLARED for column in table.texts}
