blueprint:
  name: "Pitwatch: alarm when Pitwatch goes silent"
  description: >-
    Pitwatch cannot warn you once it has stopped. This raises the alarm from Home Assistant when Pitwatch, or the
    MQTT broker, goes silent during a cook. It repeats every five minutes for an hour, or until Pitwatch is back or
    you acknowledge it.
  domain: automation
  author: Pitwatch
  homeassistant:
    min_version: 2026.2.0
  input:
    watching:
      name: Watching sensor
      default: binary_sensor.pitwatch_watching
      selector:
        entity:
          filter:
            integration: mqtt
            device_class: running
    cook_started:
      name: Cook started sensor
      description: Tells that a cook was running when Home Assistant restarts while Pitwatch is silent.
      default: sensor.pitwatch_cook_started
      selector:
        entity:
          filter:
            integration: mqtt
            device_class: timestamp
    grace:
      name: Silence to put up with
      description: Long enough for Pitwatch or the broker to restart.
      default:
        minutes: 2
      selector:
        duration:
    notify:
      name: Notify action
      description: notify.notify usually reaches every phone. For one phone, use its notify.mobile_app_… action.
      default: notify.notify
      selector:
        text:
    through_silent_mode:
      name: Sound through silent mode
      default: true
      selector:
        boolean:
    message:
      name: Message
      default: Pitwatch has gone silent. Nobody is watching the cook.
      selector:
        text:
    other_actions:
      name: Other actions
      description: Run once as the alarm begins, to turn on a light or a siren.
      default: []
      selector:
        action:

mode: single
max_exceeded: silent
variables:
  watching: !input watching
  cook_started: !input cook_started
  loud: !input through_silent_mode

triggers:
  - trigger: state
    entity_id: !input watching
    to: unavailable
  - trigger: homeassistant
    event: start

actions:
  - wait_template: "{{ has_value(watching) }}"
    timeout: !input grace
  - condition: template
    value_template: >-
      {{ not wait.completed
         and (has_value(cook_started) or (trigger.platform == 'state' and trigger.from_state.state == 'on')) }}
  - parallel:
      # Their failure must not stop the push.
      - sequence: !input other_actions
        continue_on_error: true
      - repeat:
          sequence:
            - action: !input notify
              continue_on_error: true
              data:
                title: Pitwatch
                message: !input message
                data:
                  tag: pitwatch-silent
                  ttl: 0
                  priority: high
                  importance: high
                  channel: "{{ 'alarm_stream' if loud else 'Pitwatch alarms' }}"
                  push: >-
                    {{ {'interruption-level': 'critical', 'sound': {'name': 'default', 'critical': 1, 'volume': 1.0}}
                       if loud else {'interruption-level': 'time-sensitive'} }}
                  actions:
                    - action: PITWATCH_SILENT_ACKNOWLEDGE
                      title: Acknowledge
            - wait_for_trigger:
                - trigger: state
                  entity_id: !input watching
                  from: unavailable
                - trigger: event
                  event_type: mobile_app_notification_action
                  event_data:
                    action: PITWATCH_SILENT_ACKNOWLEDGE
              timeout:
                minutes: 5
              continue_on_timeout: true
          until: "{{ wait.trigger is not none or has_value(watching) or repeat.index >= 12 }}"
