# An example dashboard of built-in cards. Paste it into the raw configuration editor of a new dashboard.
# It shows a thermometer named "iGrill V2", with the food on probe 1 and the pit on probe 4.
# For another one, replace igrill_v2 throughout.
views:
  - title: Barbecue
    path: barbecue
    icon: mdi:grill
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - type: heading
            heading: Cook
          - type: markdown
            visibility:
              - condition: state
                entity: binary_sensor.pitwatch_needs_attention
                state: "on"
            content: >-
              <ha-alert alert-type="error">Something needs you. Last alert:
              {{ state_attr('event.pitwatch_alert', 'title') | e }}</ha-alert>
          - type: entities
            show_header_toggle: false
            entities:
              - { entity: switch.pitwatch_cook, name: Cook }
              - { entity: text.pitwatch_cook_name, name: Name }
              - { entity: sensor.pitwatch_cook_started, name: Started }
              - { entity: button.pitwatch_acknowledge, name: Acknowledge }
              - { entity: sensor.igrill_v2_connection, name: Thermometer }
              - { entity: sensor.igrill_v2_battery, name: Battery }
      - type: grid
        cards:
          - type: heading
            heading: Food
          - { type: tile, entity: sensor.igrill_v2_probe_1, name: Temperature, color: red }
          - { type: tile, entity: sensor.igrill_v2_probe_1_status, name: Status }
          - type: entities
            entities:
              - { entity: select.igrill_v2_probe_1_preset, name: Preset }
              - { entity: number.igrill_v2_probe_1_target, name: Target }
              - { entity: button.igrill_v2_probe_1_clear_target, name: Clear target }
      - type: grid
        cards:
          - type: heading
            heading: Pit
          - { type: tile, entity: sensor.igrill_v2_probe_4, name: Temperature, color: orange }
          - { type: tile, entity: sensor.igrill_v2_probe_4_status, name: Status }
          - type: entities
            entities:
              - { entity: select.igrill_v2_probe_4_preset, name: Preset }
              - { entity: number.igrill_v2_probe_4_target, name: High limit }
              - { entity: number.igrill_v2_probe_4_low_limit, name: Low limit }
      - type: grid
        column_span: 3
        cards:
          - type: history-graph
            hours_to_show: 12
            grid_options: { columns: full }
            entities:
              - { entity: sensor.igrill_v2_probe_1, name: Food }
              - { entity: sensor.igrill_v2_probe_4, name: Pit }
