blueprint:
  name: "Pitwatch: announce alerts on a speaker"
  description: Speaks each Pitwatch alert, in the household's unit and language.
  domain: automation
  author: Pitwatch
  homeassistant:
    min_version: 2026.2.0
  input:
    speakers:
      name: Speakers
      selector:
        entity:
          multiple: true
          filter:
            domain: media_player
    voice:
      name: Text-to-speech service
      selector:
        entity:
          filter:
            domain: tts
    urgent_only:
      name: Urgent alerts only
      description: Food done, pit out of range, thermometer lost and the like.
      default: false
      selector:
        boolean:

mode: queued
variables:
  urgent_only: !input urgent_only

triggers:
  - trigger: event
    event_type: pitwatch_alert

conditions:
  - "{{ trigger.event.data.urgent or not urgent_only }}"

actions:
  - action: tts.speak
    target:
      entity_id: !input voice
    data:
      media_player_entity_id: !input speakers
      message: "{{ trigger.event.data.title }}. {{ trigger.event.data.message }}"
