"""Every table of a case, declared once for the readers, checks, editors, workbook template and file reference."""

from model.case.declarations import UNLIMITED, Column, Dimension, Group, Table
from model.text.units import Unit

PRODUCT, PLANT, RIVAL, LEVEL, PERIOD, SCENARIO = Dimension
REQUIRED = None

# fmt: off
_DECLARED = (
    Table("products", "Products", Group.COMPANY, (PRODUCT,), "What the company makes and sells.", (
        Column("volume", "volume", "Volume", Unit.SPACE_PER_UNIT, 1,
               "The storage space that one unit takes.", "vf"),
    )),
    Table("plants", "Plants", Group.COMPANY, (PLANT,),
          "The company's plants. Each makes, stores and sells on its own."),
    Table("levels", "Workforce levels", Group.COMPANY, (LEVEL,),
          "Grades of worker that differ in speed and pay."),
    Table("periods", "Periods", Group.COMPANY, (PERIOD,), "The weeks, months or quarters of the plan, in order."),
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
    )),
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

    Table("market", "Market size", Group.MARKET, (PRODUCT, PERIOD, SCENARIO),
          "What the whole market takes, from the company and its rivals together.", (
        Column("demand", "demand", "Market demand", Unit.UNITS, REQUIRED,
               "Units that the market takes. Sales beyond it are oversupply and are penalised.", "D"),
    )),
    Table("curves", "Our demand curves", Group.MARKET, (PRODUCT, PLANT, PERIOD),
          "What a plant can sell: base demand − own slope × our price + cross slope × the lowest rival price.", (
        Column("base_demand", "base_demand", "Base demand", Unit.UNITS, REQUIRED,
               "Units that the plant could sell if every price were 0.", "α"),
        Column("own_slope", "own_slope", "Own slope", Unit.SLOPE, REQUIRED,
               "Units lost when our price rises by 1.", "β"),
        Column("cross_slope", "cross_slope", "Cross slope", Unit.SLOPE, 0,
               "Units won when the lowest rival price rises by 1.", "γ"),
    )),
    Table("price_bounds", "Our price bounds", Group.MARKET, (PRODUCT, PLANT, PERIOD),
          "The range within which the plan may set our prices. Make both the same to fix a price.", (
        Column("min_price", "min_price", "Lowest price", Unit.PRICE, REQUIRED,
               "The lowest price that we would charge.", "LPL"),
        Column("max_price", "max_price", "Highest price", Unit.PRICE, REQUIRED,
               "The highest price that we would charge.", "UPL"),
    )),
    Table("rival_curves", "Rivals' demand curves", Group.MARKET, (PRODUCT, RIVAL, PERIOD),
          "What a rival can sell: base demand − own slope × its price + cross slope × our lowest price.", (
        Column("base_demand", "rival_base_demand", "Base demand", Unit.UNITS, REQUIRED,
               "Units that the rival could sell if every price were 0.", "α′"),
        Column("own_slope", "rival_own_slope", "Own slope", Unit.SLOPE, REQUIRED,
               "Units that the rival loses when its price rises by 1. It must be above 0.", "β′"),
        Column("cross_slope", "rival_cross_slope", "Cross slope", Unit.SLOPE, 0,
               "Units that the rival wins when our lowest price rises by 1.", "γ′"),
    )),
    Table("rival_price_bounds", "Rivals' price bounds", Group.MARKET, (PRODUCT, RIVAL, PERIOD),
          "The range within which each rival sets its price.", (
        Column("min_price", "rival_min_price", "Lowest price", Unit.PRICE, REQUIRED,
               "The lowest price that the rival would charge.", "LPF"),
        Column("max_price", "rival_max_price", "Highest price", Unit.PRICE, REQUIRED,
               "The highest price that the rival would charge.", "UPF"),
    )),
    Table("rival_capacity", "Rivals' capacity", Group.MARKET, (PRODUCT, PERIOD),
          "The most that all rivals together can sell.", (
        Column("capacity", "rival_capacity", "Capacity", Unit.UNITS, UNLIMITED,
               "Units that the rivals can supply between them.", "CapF", is_limit=True),
    )),

    Table("production_costs", "Production costs", Group.COSTS, (PRODUCT, PLANT, LEVEL, PERIOD, SCENARIO),
          "What it costs to make one unit, apart from wages.", (
        Column("unit_cost", "unit_cost", "Unit cost", Unit.PRICE, 0,
               "Materials, energy and other costs of one unit.", "cp"),
    )),
    Table("setups", "Set-ups", Group.COSTS, (PRODUCT, PLANT, PERIOD),
          "What it takes to make a product at a plant in a period at all.", (
        Column("setup_cost", "setup_cost", "Set-up cost", Unit.MONEY, 0,
               "Paid once in each period in which the product is made there.", "ck"),
        Column("setup_hours", "setup_hours", "Set-up time", Unit.HOURS, 0,
               "Machine hours that the set-up takes."),
        Column("max_units", "max_make", "Most that can be made", Unit.UNITS, UNLIMITED,
               "The most that can be made in the period. 0 means that it is not made there.", is_limit=True),
    )),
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
    )),
    Table("stock_targets", "Minimum stock", Group.OPTIONAL, (PRODUCT, PLANT, PERIOD),
          "Safety stock. For a closing stock, give a figure for the last period only.", (
        Column("min_stock", "min_stock", "Minimum stock", Unit.UNITS, 0,
               "Units that must be in store at the end of the period."),
    )),
    Table("commitments", "Committed sales", Group.OPTIONAL, (PRODUCT, PERIOD, SCENARIO),
          "Sales that contracts oblige the company to make.", (
        Column("min_sales", "min_sales", "Committed sales", Unit.UNITS, 0,
               "Units that the plants together must sell in the period."),
    )),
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
    )),
    Table("backlog", "Backlog", Group.OPTIONAL, (PRODUCT, PLANT, PERIOD),
          "Units sold now and delivered later. All are delivered by the end of the last period.", (
        Column("max_units", "max_backlog", "Most that can be owed", Unit.UNITS, 0,
               "The most that may be owed to customers at the end of the period.", is_limit=True),
        Column("backlog_cost", "backlog_cost", "Backlog cost", Unit.PRICE, 0,
               "Paid for each unit owed at the end of the period."),
    )),
)
# fmt: on

TABLES: dict[str, Table] = {table.name: table for table in _DECLARED}
COLUMNS: dict[str, Column] = {column.parameter: column for table in _DECLARED for column in table.columns}
"""Every value column, by parameter name."""
TABLE_OF: dict[str, Table] = {column.parameter: table for table in _DECLARED for column in table.columns}
"""The table that holds each parameter."""
