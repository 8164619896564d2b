# Made by `make openapi`. Change the models, not this file.
openapi: 3.1.0
info:
  title: gamutfusion
  version: 0.2.0
  description: 'Prepares pictures for print by fusing several gamut mappings.


    Each kind of job is a `multipart/form-data` POST, which answers 202 with the job. Follow `Location` until the
    job has ended, or send `Prefer: wait=60` to get the finished job in the same call. Then download the files in
    its `artifacts`. Every error is `application/problem+json`, with a stable `code`.


    If the operator has set API keys, send one as `Authorization: Bearer KEY`.'
tags:
- name: submit
  description: Start a job.
- name: jobs
  description: Follow a job and get its files.
- name: profiles
  description: The presses that a picture can be converted for.
- name: discovery
  description: What this version can do.
- name: health
  description: For load balancers and supervisors.
paths:
  /v1/fusion:
    post:
      operationId: create_fusion_job
      tags:
      - submit
      summary: Convert a picture for print by fusing several gamut mappings
      description: Maps the picture with each algorithm, and takes from each where it is most like the original.
        Makes `print.tif`, `proof.png`, `out_of_gamut.png`, `index.png`, and for each algorithm `weight_<algorithm>.png`
        and `similarity_<algorithm>.png`. CMYK adds `ink.png`, and segmentation `segments.png`.
      parameters:
      - name: Prefer
        in: header
        description: '`wait=N` holds the answer until the job ends, for at most N seconds.'
        schema:
          type: string
        example: wait=60
      - name: Idempotency-Key
        in: header
        description: Any text that is unique to this job. With the same form again, it gets the same job.
        schema:
          type: string
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                image:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The picture to convert. Its content decides the format, not its name.
                source_profile_file:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: An ICC profile that describes the picture's colours, in place of whatever the picture
                    says.
                candidate:
                  type: array
                  items:
                    type: string
                    format: binary
                    contentMediaType: application/octet-stream
                  maxItems: 4
                  examples:
                  - []
                  description: 'A conversion of your own to fuse with ours, of the same size: CMYK, or RGB as it
                    would print. Repeat the field for more. They are named `candidate_1`, `candidate_2` and so on.'
                profile_file:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The ICC profile of a CMYK or RGB printer. Send this, `profile` or a `preset`.
                profile:
                  type: string
                  description: The target press, as an id from `GET /v1/profiles`. Send this, `profile_file` or
                    a `preset`.
                  examples:
                  - fogra39
                options:
                  $ref: '#/components/schemas/FusionJobOptions'
                  description: One JSON object. It may be left out.
                  examples:
                  - method: bilateral
                    bit_depth: 8
                preset:
                  type: string
                  description: A name from `GET /v1/presets`, which stands for a profile and options.
                  examples:
                  - ''
                label:
                  type: string
                  description: Your own text, such as an order number, of at most 200 characters.
                  examples:
                  - ''
                priority:
                  type: string
                  description: By default `low` for a poster, and otherwise `normal`. With `high`, an order of up
                    to four pages does not wait for long jobs.
                  enum:
                  - normal
                  - high
                  - low
                webhook:
                  type: string
                  description: A URL to call when the job ends, on a host that the operator lists.
                  examples:
                  - ''
              required:
              - image
              additionalProperties: false
            encoding:
              options:
                contentType: application/json
      responses:
        '200':
          description: 'The job has ended, within `Prefer: wait` or before this retry. It may have failed.'
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FusionJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: fusion
                status: succeeded
                progress:
                  stage: succeeded
                  fraction: 1.0
                waiting: null
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: '2026-01-05T09:30:00Z'
                finished_at: '2026-01-05T09:30:02Z'
                expires_at: '2026-01-12T09:30:02Z'
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  preview_size: 2048
                  full_size: false
                  recovery_gain: 1.0
                  recovery_sigma_space: 0.04
                  recovery_sigma_colour: 20.0
                  sgck_knee: 0.9
                  multiscale_sigma_angle: 9.0
                  split_sigma: 0.01
                  shadow_slope: 0.14
                  window: 9
                  c1: 1.0
                  c2: 9.0
                  c3: 0.05
                  preset: standard
                  effort: 16
                  method: bilateral
                  algorithms:
                  - open_shadows
                  - fitted
                  - hue_shift
                  - icc_perceptual
                  - icc_relative_bpc
                  similarity: appearance
                  sigma_space: 1.0
                  sigma_colour: 10.0
                  weight_gain: 9.0
                  segment_sigma: 0.5
                  segment_scale: 500.0
                  segment_min_size: 1000
                  ink_limit: null
                  ink_saving: 0.0
                  clean_yellow: false
                  greyscale: false
                  bit_depth: 8
                  dither: true
                  k_only: none
                  clean_white: 0.0
                  min_dot: 0.0
                  keep_pure_inks: false
                  page: null
                  source_profile: null
                  output_format: tiff
                  tiff_compression: deflate
                  jpeg_quality: 95
                  dpi: null
                  distance_m: 0.5
                  delta_lc_weight: 120.0
                  icam_adaptation: none
                  metrics: []
                  limits: {}
                  recommended: null
                  defect_delta_e: 12.0
                  defect_area: 16
                  transparency: flatten
                  previews: true
                  scores: true
                  proof_paper: false
                  original_preview: false
                  plates: false
                result:
                  scores:
                    ssim_plus: 0.87
                    delta_e76: 3.6
                  baseline:
                    icc_perceptual:
                      ssim_plus: 0.86
                      delta_e76: 4.2
                    icc_relative_bpc:
                      ssim_plus: 0.86
                      delta_e76: 4.0
                  ink:
                    limit: 330.0
                    max: 318.4
                    mean: 162.2
                    plates:
                      cyan:
                        mean: 26.7
                        max: 99.6
                      magenta:
                        mean: 49.0
                        max: 100.0
                      yellow:
                        mean: 46.8
                        max: 100.0
                      black:
                        mean: 39.7
                        max: 100.0
                  out_of_gamut: 0.33
                  source:
                    format: jpeg
                    width: 512
                    height: 512
                    bit_depth: 8
                    colour_model: rgb
                    colour_origin: assumed
                    colour_name: sRGB
                    transparency: false
                    orientation: 1
                    page: 1
                    pages: 1
                    dpi: null
                  candidates:
                    open_shadows:
                      score: 0.86
                      share: 0.3
                    fitted:
                      score: 0.85
                      share: 0.2
                    hue_shift:
                      score: 0.87
                      share: 0.4
                    icc_perceptual:
                      score: 0.8
                      share: 0.04
                    icc_relative_bpc:
                      score: 0.83
                      share: 0.06
                artifacts:
                  print.tif:
                    media_type: image/tiff
                    bytes: 1900000
                    description: The press file.
                    scale: null
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/print.tif
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/print.tif
                  proof.png:
                    media_type: image/png
                    bytes: 430000
                    description: How it will look in print.
                    scale: null
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/proof.png
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/proof.png
                  weight_fitted.png:
                    media_type: image/png
                    bytes: 94000
                    description: The weight of fitted.
                    scale:
                      black: 0.0
                      white: 1.0
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/weight_fitted.png
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/weight_fitted.png
                warnings: []
                error: null
        '202':
          description: The job is accepted, and has not ended yet.
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
            Retry-After:
              description: Seconds to wait before asking about the job.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FusionJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: fusion
                status: queued
                progress:
                  stage: queued
                  fraction: 0.0
                waiting:
                  code: workers_busy
                  detail: It waits for its turn with a worker.
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: null
                finished_at: null
                expires_at: null
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  preview_size: 2048
                  full_size: false
                  recovery_gain: 1.0
                  recovery_sigma_space: 0.04
                  recovery_sigma_colour: 20.0
                  sgck_knee: 0.9
                  multiscale_sigma_angle: 9.0
                  split_sigma: 0.01
                  shadow_slope: 0.14
                  window: 9
                  c1: 1.0
                  c2: 9.0
                  c3: 0.05
                  preset: standard
                  effort: 16
                  method: bilateral
                  algorithms:
                  - open_shadows
                  - fitted
                  - hue_shift
                  - icc_perceptual
                  - icc_relative_bpc
                  similarity: appearance
                  sigma_space: 1.0
                  sigma_colour: 10.0
                  weight_gain: 9.0
                  segment_sigma: 0.5
                  segment_scale: 500.0
                  segment_min_size: 1000
                  ink_limit: null
                  ink_saving: 0.0
                  clean_yellow: false
                  greyscale: false
                  bit_depth: 8
                  dither: true
                  k_only: none
                  clean_white: 0.0
                  min_dot: 0.0
                  keep_pure_inks: false
                  page: null
                  source_profile: null
                  output_format: tiff
                  tiff_compression: deflate
                  jpeg_quality: 95
                  dpi: null
                  distance_m: 0.5
                  delta_lc_weight: 120.0
                  icam_adaptation: none
                  metrics: []
                  limits: {}
                  recommended: null
                  defect_delta_e: 12.0
                  defect_area: 16
                  transparency: flatten
                  previews: true
                  scores: true
                  proof_paper: false
                  original_preview: false
                  plates: false
                result: null
                artifacts: {}
                warnings: []
                error: null
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '507':
          $ref: '#/components/responses/StorageFull'
  /v1/mapping:
    post:
      operationId: create_mapping_job
      tags:
      - submit
      summary: Convert a picture for print with one algorithm
      description: Makes `print.tif`, `proof.png`, `out_of_gamut.png`, and for CMYK `ink.png`.
      parameters:
      - name: Prefer
        in: header
        description: '`wait=N` holds the answer until the job ends, for at most N seconds.'
        schema:
          type: string
        example: wait=60
      - name: Idempotency-Key
        in: header
        description: Any text that is unique to this job. With the same form again, it gets the same job.
        schema:
          type: string
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                image:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The picture to convert. Its content decides the format, not its name.
                source_profile_file:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: An ICC profile that describes the picture's colours, in place of whatever the picture
                    says.
                profile_file:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The ICC profile of a CMYK or RGB printer. Send this, `profile` or a `preset`.
                profile:
                  type: string
                  description: The target press, as an id from `GET /v1/profiles`. Send this, `profile_file` or
                    a `preset`.
                  examples:
                  - fogra39
                options:
                  $ref: '#/components/schemas/MappingJobOptions'
                  description: One JSON object. It may be left out.
                  examples:
                  - algorithm: sgck
                preset:
                  type: string
                  description: A name from `GET /v1/presets`, which stands for a profile and options.
                  examples:
                  - ''
                label:
                  type: string
                  description: Your own text, such as an order number, of at most 200 characters.
                  examples:
                  - ''
                priority:
                  type: string
                  description: By default `low` for a poster, and otherwise `normal`. With `high`, an order of up
                    to four pages does not wait for long jobs.
                  enum:
                  - normal
                  - high
                  - low
                webhook:
                  type: string
                  description: A URL to call when the job ends, on a host that the operator lists.
                  examples:
                  - ''
              required:
              - image
              additionalProperties: false
            encoding:
              options:
                contentType: application/json
      responses:
        '200':
          description: 'The job has ended, within `Prefer: wait` or before this retry. It may have failed.'
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MappingJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: mapping
                status: succeeded
                progress:
                  stage: succeeded
                  fraction: 1.0
                waiting: null
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: '2026-01-05T09:30:00Z'
                finished_at: '2026-01-05T09:30:02Z'
                expires_at: '2026-01-12T09:30:02Z'
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  recovery_gain: 1.0
                  recovery_sigma_space: 0.04
                  recovery_sigma_colour: 20.0
                  sgck_knee: 0.9
                  multiscale_sigma_angle: 9.0
                  split_sigma: 0.01
                  shadow_slope: 0.14
                  preview_size: 2048
                  full_size: false
                  ink_limit: null
                  ink_saving: 0.0
                  clean_yellow: false
                  greyscale: false
                  bit_depth: null
                  dither: true
                  k_only: none
                  clean_white: 0.0
                  min_dot: 0.0
                  keep_pure_inks: false
                  page: null
                  source_profile: null
                  output_format: tiff
                  tiff_compression: deflate
                  jpeg_quality: 95
                  dpi: null
                  distance_m: 0.5
                  delta_lc_weight: 120.0
                  icam_adaptation: none
                  metrics: []
                  limits: {}
                  recommended: null
                  defect_delta_e: 12.0
                  defect_area: 16
                  transparency: flatten
                  previews: true
                  scores: true
                  proof_paper: false
                  original_preview: false
                  plates: false
                  algorithm: sgck
                result:
                  scores:
                    ssim_plus: 0.87
                    delta_e76: 3.6
                  baseline:
                    icc_perceptual:
                      ssim_plus: 0.86
                      delta_e76: 4.2
                    icc_relative_bpc:
                      ssim_plus: 0.86
                      delta_e76: 4.0
                  ink:
                    limit: 330.0
                    max: 318.4
                    mean: 162.2
                    plates:
                      cyan:
                        mean: 26.7
                        max: 99.6
                      magenta:
                        mean: 49.0
                        max: 100.0
                      yellow:
                        mean: 46.8
                        max: 100.0
                      black:
                        mean: 39.7
                        max: 100.0
                  out_of_gamut: 0.33
                  source:
                    format: jpeg
                    width: 512
                    height: 512
                    bit_depth: 8
                    colour_model: rgb
                    colour_origin: assumed
                    colour_name: sRGB
                    transparency: false
                    orientation: 1
                    page: 1
                    pages: 1
                    dpi: null
                artifacts:
                  print.tif:
                    media_type: image/tiff
                    bytes: 1900000
                    description: The press file.
                    scale: null
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/print.tif
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/print.tif
                  proof.png:
                    media_type: image/png
                    bytes: 430000
                    description: How it will look in print.
                    scale: null
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/proof.png
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/proof.png
                warnings: []
                error: null
        '202':
          description: The job is accepted, and has not ended yet.
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
            Retry-After:
              description: Seconds to wait before asking about the job.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MappingJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: mapping
                status: queued
                progress:
                  stage: queued
                  fraction: 0.0
                waiting:
                  code: workers_busy
                  detail: It waits for its turn with a worker.
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: null
                finished_at: null
                expires_at: null
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  recovery_gain: 1.0
                  recovery_sigma_space: 0.04
                  recovery_sigma_colour: 20.0
                  sgck_knee: 0.9
                  multiscale_sigma_angle: 9.0
                  split_sigma: 0.01
                  shadow_slope: 0.14
                  preview_size: 2048
                  full_size: false
                  ink_limit: null
                  ink_saving: 0.0
                  clean_yellow: false
                  greyscale: false
                  bit_depth: null
                  dither: true
                  k_only: none
                  clean_white: 0.0
                  min_dot: 0.0
                  keep_pure_inks: false
                  page: null
                  source_profile: null
                  output_format: tiff
                  tiff_compression: deflate
                  jpeg_quality: 95
                  dpi: null
                  distance_m: 0.5
                  delta_lc_weight: 120.0
                  icam_adaptation: none
                  metrics: []
                  limits: {}
                  recommended: null
                  defect_delta_e: 12.0
                  defect_area: 16
                  transparency: flatten
                  previews: true
                  scores: true
                  proof_paper: false
                  original_preview: false
                  plates: false
                  algorithm: sgck
                result: null
                artifacts: {}
                warnings: []
                error: null
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '507':
          $ref: '#/components/responses/StorageFull'
  /v1/colours:
    post:
      operationId: create_colours_job
      tags:
      - submit
      summary: Tell how brand or swatch colours will print
      description: Gives each colour the inks that a fusion with the preset `consistent` gives it in a picture.
        Makes no files.
      parameters:
      - name: Prefer
        in: header
        description: '`wait=N` holds the answer until the job ends, for at most N seconds.'
        schema:
          type: string
        example: wait=60
      - name: Idempotency-Key
        in: header
        description: Any text that is unique to this job. With the same form again, it gets the same job.
        schema:
          type: string
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                source_profile_file:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The ICC profile of the RGB space that the colours are in.
                profile_file:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The ICC profile of a CMYK or RGB printer. Send this, `profile` or a `preset`.
                profile:
                  type: string
                  description: The target press, as an id from `GET /v1/profiles`. Send this, `profile_file` or
                    a `preset`.
                  examples:
                  - fogra39
                options:
                  $ref: '#/components/schemas/ColoursJobOptions'
                  description: One JSON object. It may be left out.
                  examples:
                  - colours:
                    - '#00b140'
                preset:
                  type: string
                  description: A name from `GET /v1/presets`, which stands for a profile and options.
                  examples:
                  - ''
                label:
                  type: string
                  description: Your own text, such as an order number, of at most 200 characters.
                  examples:
                  - ''
                priority:
                  type: string
                  description: By default `low` for a poster, and otherwise `normal`. With `high`, an order of up
                    to four pages does not wait for long jobs.
                  enum:
                  - normal
                  - high
                  - low
                webhook:
                  type: string
                  description: A URL to call when the job ends, on a host that the operator lists.
                  examples:
                  - ''
              required: []
              additionalProperties: false
            encoding:
              options:
                contentType: application/json
      responses:
        '200':
          description: 'The job has ended, within `Prefer: wait` or before this retry. It may have failed.'
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ColoursJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: colours
                status: succeeded
                progress:
                  stage: succeeded
                  fraction: 1.0
                waiting: null
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: '2026-01-05T09:30:00Z'
                finished_at: '2026-01-05T09:30:02Z'
                expires_at: '2026-01-12T09:30:02Z'
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  ink_limit: null
                  ink_saving: 0.0
                  clean_yellow: false
                  greyscale: false
                  source_profile: null
                  k_only: none
                  colours:
                  - '#00b140'
                result:
                  colours:
                  - colour: '#00b140'
                    inks:
                    - 77.65
                    - 0.0
                    - 94.12
                    - 1.18
                    printed: '#32a848'
                    delta_e2000: 3.19
                    in_gamut: false
                artifacts: {}
                warnings: []
                error: null
        '202':
          description: The job is accepted, and has not ended yet.
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
            Retry-After:
              description: Seconds to wait before asking about the job.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ColoursJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: colours
                status: queued
                progress:
                  stage: queued
                  fraction: 0.0
                waiting:
                  code: workers_busy
                  detail: It waits for its turn with a worker.
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: null
                finished_at: null
                expires_at: null
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  ink_limit: null
                  ink_saving: 0.0
                  clean_yellow: false
                  greyscale: false
                  source_profile: null
                  k_only: none
                  colours:
                  - '#00b140'
                result: null
                artifacts: {}
                warnings: []
                error: null
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '507':
          $ref: '#/components/responses/StorageFull'
  /v1/link:
    post:
      operationId: create_link_job
      tags:
      - submit
      summary: Write the colour map as an ICC device link, for a RIP to apply
      description: Makes `link.icc`. Without pictures, it converts as the preset `consistent` does.
      parameters:
      - name: Prefer
        in: header
        description: '`wait=N` holds the answer until the job ends, for at most N seconds.'
        schema:
          type: string
        example: wait=60
      - name: Idempotency-Key
        in: header
        description: Any text that is unique to this job. With the same form again, it gets the same job.
        schema:
          type: string
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                image:
                  type: array
                  items:
                    type: string
                    format: binary
                    contentMediaType: application/octet-stream
                  maxItems: 100
                  examples:
                  - []
                  description: A sample picture to fit the link to. Repeat the field for more.
                source_profile_file:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The RGB or CMYK profile that the link converts from.
                profile_file:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The ICC profile of a CMYK or RGB printer. Send this, `profile` or a `preset`.
                profile:
                  type: string
                  description: The target press, as an id from `GET /v1/profiles`. Send this, `profile_file` or
                    a `preset`.
                  examples:
                  - fogra39
                options:
                  $ref: '#/components/schemas/LinkJobOptions'
                  description: One JSON object. It may be left out.
                  examples:
                  - ink_limit: 300
                    ink_saving: 0.5
                preset:
                  type: string
                  description: A name from `GET /v1/presets`, which stands for a profile and options.
                  examples:
                  - ''
                label:
                  type: string
                  description: Your own text, such as an order number, of at most 200 characters.
                  examples:
                  - ''
                priority:
                  type: string
                  description: By default `low` for a poster, and otherwise `normal`. With `high`, an order of up
                    to four pages does not wait for long jobs.
                  enum:
                  - normal
                  - high
                  - low
                webhook:
                  type: string
                  description: A URL to call when the job ends, on a host that the operator lists.
                  examples:
                  - ''
              required: []
              additionalProperties: false
            encoding:
              options:
                contentType: application/json
      responses:
        '200':
          description: 'The job has ended, within `Prefer: wait` or before this retry. It may have failed.'
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LinkJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: link
                status: succeeded
                progress:
                  stage: succeeded
                  fraction: 1.0
                waiting: null
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: '2026-01-05T09:30:00Z'
                finished_at: '2026-01-05T09:30:02Z'
                expires_at: '2026-01-12T09:30:02Z'
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  ink_limit: 300.0
                  ink_saving: 0.5
                  clean_yellow: false
                  greyscale: false
                  source_profile: null
                  keep_pure_inks: false
                result:
                  source_name: sRGB
                  source_space: rgb
                  target_space: cmyk
                  grid_points: 65
                  images: 0
                  max_ink: 299.2
                artifacts:
                  link.icc:
                    media_type: application/vnd.iccprofile
                    bytes: 2222000
                    description: The device link.
                    scale: null
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/link.icc
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/link.icc
                warnings: []
                error: null
        '202':
          description: The job is accepted, and has not ended yet.
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
            Retry-After:
              description: Seconds to wait before asking about the job.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LinkJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: link
                status: queued
                progress:
                  stage: queued
                  fraction: 0.0
                waiting:
                  code: workers_busy
                  detail: It waits for its turn with a worker.
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: null
                finished_at: null
                expires_at: null
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  ink_limit: 300.0
                  ink_saving: 0.5
                  clean_yellow: false
                  greyscale: false
                  source_profile: null
                  keep_pure_inks: false
                result: null
                artifacts: {}
                warnings: []
                error: null
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '507':
          $ref: '#/components/responses/StorageFull'
  /v1/pdf:
    post:
      operationId: create_pdf_job
      tags:
      - submit
      summary: 'Finish an order: make a PDF or a picture ready for the press'
      description: Fits the file to the product, converts its colour, flattens and adds bleed where that is needed,
        and checks the result. Makes `print.pdf`, `proof_<page>.png` from the plates of each page, and with `report`
        a `report.pdf` for the customer. Read `outcome` and `findings` before printing.
      parameters:
      - name: Prefer
        in: header
        description: '`wait=N` holds the answer until the job ends, for at most N seconds.'
        schema:
          type: string
        example: wait=60
      - name: Idempotency-Key
        in: header
        description: Any text that is unique to this job. With the same form again, it gets the same job.
        schema:
          type: string
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                document:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The PDF or the picture to convert.
                profile_file:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The ICC profile of a CMYK or RGB printer. Send this, `profile` or a `preset`.
                profile:
                  type: string
                  description: The target press, as an id from `GET /v1/profiles`. Send this, `profile_file` or
                    a `preset`.
                  examples:
                  - fogra39
                options:
                  $ref: '#/components/schemas/PdfJobOptions'
                  description: One JSON object. It may be left out.
                  examples:
                  - trim_size: A4
                    ink_limit: 300
                preset:
                  type: string
                  description: A name from `GET /v1/presets`, which stands for a profile and options.
                  examples:
                  - ''
                label:
                  type: string
                  description: Your own text, such as an order number, of at most 200 characters.
                  examples:
                  - ''
                priority:
                  type: string
                  description: By default `low` for a poster, and otherwise `normal`. With `high`, an order of up
                    to four pages does not wait for long jobs.
                  enum:
                  - normal
                  - high
                  - low
                webhook:
                  type: string
                  description: A URL to call when the job ends, on a host that the operator lists.
                  examples:
                  - ''
              required:
              - document
              additionalProperties: false
            encoding:
              options:
                contentType: application/json
      responses:
        '200':
          description: 'The job has ended, within `Prefer: wait` or before this retry. It may have failed.'
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PdfJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: pdf
                status: succeeded
                progress:
                  stage: succeeded
                  fraction: 1.0
                waiting: null
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: '2026-01-05T09:30:00Z'
                finished_at: '2026-01-05T09:30:02Z'
                expires_at: '2026-01-12T09:30:02Z'
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  trim_size:
                  - 210.0
                  - 297.0
                  bleed: null
                  spine_bleed: true
                  safe_margin: null
                  gutter: null
                  min_pages: null
                  max_pages: null
                  page_multiple: null
                  distance_m: null
                  min_resolution: null
                  min_type_size: null
                  min_line_width: null
                  min_bleed: null
                  max_gamut_distance: null
                  fail_on: error
                  severities: {}
                  report: false
                  source_profile: null
                  rich_black_size: 24.0
                  technical_spots:
                  - CutContour
                  - PerfCutContour
                  - Cut
                  - Cutter
                  - Cutline
                  - Thru-cut
                  - Kiss Cut
                  - Die Cut
                  - Dieline
                  - Crease
                  - Fold
                  - Score
                  - Perforation
                  - Varnish
                  - Spot Varnish
                  - Spot UV
                  - Stanze
                  - Stanzkontur
                  - Rillung
                  - Lack
                  original_preview: false
                  plates: false
                  preview_size: 1200
                  ink_limit: 300.0
                  ink_saving: 0.0
                  clean_yellow: false
                  greyscale: false
                  preset: standard
                  rich_black_areas: true
                  overprint_black: true
                  clean_black_type: false
                  flatten: auto
                  flatten_resolution: 300.0
                  pdf_standard: null
                  spots: keep
                  keep_spots: []
                  image_compression: lossless
                  jpeg_quality: 85
                  max_resolution: null
                  fit: null
                  add_bleed: true
                  previews: true
                result:
                  verdict: pass
                  outcome: ready
                  pdfx: true
                  pdf_standard: x4
                  pages: 1
                  ink_limit: 300
                  page_geometry:
                  - box:
                    - 0.0
                    - 0.0
                    - 595.28
                    - 841.89
                    rotation: 0
                    trim:
                    - 0.0
                    - 0.0
                    - 595.28
                    - 841.89
                    bleed:
                    - 0.0
                    - 0.0
                    - 595.28
                    - 841.89
                  page_facts:
                  - trim_mm:
                    - 210.0
                    - 297.0
                    bleed_mm:
                    - 0.0
                    - 0.0
                    - 0.0
                    - 0.0
                    inks:
                    - Cyan
                    - Magenta
                    - Yellow
                    - Black
                    - Gold
                    ink_colours:
                    - '#009fe3'
                    - '#e6007e'
                    - '#ffed00'
                    - '#1d1d1b'
                    - '#b79a5b'
                    coverage:
                    - 12.4
                    - 9.8
                    - 10.1
                    - 7.5
                    - 2.6
                    max_ink: 298.4
                    is_colour: true
                  findings:
                  - code: spot_colour
                    severity: info
                    detail: The spot colour `Gold` needs a plate of its own.
                    page: 1
                    box:
                    - 56.7
                    - 700.0
                    - 212.6
                    - 785.2
                    name: Gold
                artifacts:
                  print.pdf:
                    media_type: application/pdf
                    bytes: 3400000
                    description: The press-ready PDF.
                    scale: null
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/print.pdf
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/print.pdf
                  proof_1.png:
                    media_type: image/png
                    bytes: 310000
                    description: How page 1 will look in print, in sRGB.
                    scale: null
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/proof_1.png
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/proof_1.png
                warnings: []
                error: null
        '202':
          description: The job is accepted, and has not ended yet.
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
            Retry-After:
              description: Seconds to wait before asking about the job.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PdfJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: pdf
                status: queued
                progress:
                  stage: queued
                  fraction: 0.0
                waiting:
                  code: workers_busy
                  detail: It waits for its turn with a worker.
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: null
                finished_at: null
                expires_at: null
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  trim_size:
                  - 210.0
                  - 297.0
                  bleed: null
                  spine_bleed: true
                  safe_margin: null
                  gutter: null
                  min_pages: null
                  max_pages: null
                  page_multiple: null
                  distance_m: null
                  min_resolution: null
                  min_type_size: null
                  min_line_width: null
                  min_bleed: null
                  max_gamut_distance: null
                  fail_on: error
                  severities: {}
                  report: false
                  source_profile: null
                  rich_black_size: 24.0
                  technical_spots:
                  - CutContour
                  - PerfCutContour
                  - Cut
                  - Cutter
                  - Cutline
                  - Thru-cut
                  - Kiss Cut
                  - Die Cut
                  - Dieline
                  - Crease
                  - Fold
                  - Score
                  - Perforation
                  - Varnish
                  - Spot Varnish
                  - Spot UV
                  - Stanze
                  - Stanzkontur
                  - Rillung
                  - Lack
                  original_preview: false
                  plates: false
                  preview_size: 1200
                  ink_limit: 300.0
                  ink_saving: 0.0
                  clean_yellow: false
                  greyscale: false
                  preset: standard
                  rich_black_areas: true
                  overprint_black: true
                  clean_black_type: false
                  flatten: auto
                  flatten_resolution: 300.0
                  pdf_standard: null
                  spots: keep
                  keep_spots: []
                  image_compression: lossless
                  jpeg_quality: 85
                  max_resolution: null
                  fit: null
                  add_bleed: true
                  previews: true
                result: null
                artifacts: {}
                warnings: []
                error: null
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '507':
          $ref: '#/components/responses/StorageFull'
  /v1/preflight:
    post:
      operationId: create_preflight_job
      tags:
      - submit
      summary: Check a PDF for print
      description: Changes nothing. A CMYK target adds its ink limit and its gamut. With `original_preview` or `plates`,
        it makes those pictures of each page.
      parameters:
      - name: Prefer
        in: header
        description: '`wait=N` holds the answer until the job ends, for at most N seconds.'
        schema:
          type: string
        example: wait=60
      - name: Idempotency-Key
        in: header
        description: Any text that is unique to this job. With the same form again, it gets the same job.
        schema:
          type: string
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                document:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The PDF to check, or with `trim_size` a picture.
                profile_file:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The ICC profile of a CMYK or RGB printer. Optional; or else `profile`.
                profile:
                  type: string
                  description: The target press, as an id from `GET /v1/profiles`. Optional; or else `profile_file`.
                  examples:
                  - fogra39
                options:
                  $ref: '#/components/schemas/PreflightJobOptions'
                  description: One JSON object. It may be left out.
                  examples:
                  - min_resolution: 200
                preset:
                  type: string
                  description: A name from `GET /v1/presets`, which stands for a profile and options.
                  examples:
                  - ''
                label:
                  type: string
                  description: Your own text, such as an order number, of at most 200 characters.
                  examples:
                  - ''
                priority:
                  type: string
                  description: By default `low` for a poster, and otherwise `normal`. With `high`, an order of up
                    to four pages does not wait for long jobs.
                  enum:
                  - normal
                  - high
                  - low
                webhook:
                  type: string
                  description: A URL to call when the job ends, on a host that the operator lists.
                  examples:
                  - ''
              required:
              - document
              additionalProperties: false
            encoding:
              options:
                contentType: application/json
      responses:
        '200':
          description: 'The job has ended, within `Prefer: wait` or before this retry. It may have failed.'
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PreflightJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: preflight
                status: succeeded
                progress:
                  stage: succeeded
                  fraction: 1.0
                waiting: null
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: '2026-01-05T09:30:00Z'
                finished_at: '2026-01-05T09:30:02Z'
                expires_at: '2026-01-12T09:30:02Z'
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  trim_size: null
                  bleed: null
                  spine_bleed: true
                  safe_margin: null
                  gutter: null
                  min_pages: null
                  max_pages: null
                  page_multiple: null
                  distance_m: null
                  min_resolution: 200.0
                  min_type_size: 5.0
                  min_line_width: 0.25
                  min_bleed: 3.0
                  max_gamut_distance: 15.0
                  fail_on: error
                  severities: {}
                  report: false
                  source_profile: null
                  rich_black_size: 24.0
                  technical_spots:
                  - CutContour
                  - PerfCutContour
                  - Cut
                  - Cutter
                  - Cutline
                  - Thru-cut
                  - Kiss Cut
                  - Die Cut
                  - Dieline
                  - Crease
                  - Fold
                  - Score
                  - Perforation
                  - Varnish
                  - Spot Varnish
                  - Spot UV
                  - Stanze
                  - Stanzkontur
                  - Rillung
                  - Lack
                  original_preview: false
                  plates: false
                  preview_size: 1200
                  ink_limit: null
                result:
                  verdict: fail
                  outcome: rejected
                  pages: 4
                  findings:
                  - code: low_resolution
                    severity: error
                    detail: An image has 96 pixels per inch as it is placed, and needs 200.
                    page: 3
                    box:
                    - 72.0
                    - 400.0
                    - 523.3
                    - 700.8
                    value: 96.0
                    limit: 200.0
                    unit: ppi
                artifacts: {}
                warnings: []
                error: null
        '202':
          description: The job is accepted, and has not ended yet.
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
            Retry-After:
              description: Seconds to wait before asking about the job.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PreflightJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: preflight
                status: queued
                progress:
                  stage: queued
                  fraction: 0.0
                waiting:
                  code: workers_busy
                  detail: It waits for its turn with a worker.
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: null
                finished_at: null
                expires_at: null
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  trim_size: null
                  bleed: null
                  spine_bleed: true
                  safe_margin: null
                  gutter: null
                  min_pages: null
                  max_pages: null
                  page_multiple: null
                  distance_m: null
                  min_resolution: 200.0
                  min_type_size: 5.0
                  min_line_width: 0.25
                  min_bleed: 3.0
                  max_gamut_distance: 15.0
                  fail_on: error
                  severities: {}
                  report: false
                  source_profile: null
                  rich_black_size: 24.0
                  technical_spots:
                  - CutContour
                  - PerfCutContour
                  - Cut
                  - Cutter
                  - Cutline
                  - Thru-cut
                  - Kiss Cut
                  - Die Cut
                  - Dieline
                  - Crease
                  - Fold
                  - Score
                  - Perforation
                  - Varnish
                  - Spot Varnish
                  - Spot UV
                  - Stanze
                  - Stanzkontur
                  - Rillung
                  - Lack
                  original_preview: false
                  plates: false
                  preview_size: 1200
                  ink_limit: null
                result: null
                artifacts: {}
                warnings: []
                error: null
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '507':
          $ref: '#/components/responses/StorageFull'
  /v1/similarity:
    post:
      operationId: create_similarity_job
      tags:
      - submit
      summary: Compare reproductions with their original by SSIM+
      description: Makes `similarity_1.png`, `similarity_2.png` and so on, one for each test picture, and `index.png`,
        which shows at each pixel the one that is most like the reference.
      parameters:
      - name: Prefer
        in: header
        description: '`wait=N` holds the answer until the job ends, for at most N seconds.'
        schema:
          type: string
        example: wait=60
      - name: Idempotency-Key
        in: header
        description: Any text that is unique to this job. With the same form again, it gets the same job.
        schema:
          type: string
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                reference:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The original.
                test:
                  type: array
                  items:
                    type: string
                    format: binary
                    contentMediaType: application/octet-stream
                  maxItems: 16
                  minItems: 1
                  description: A reproduction of the same size. Repeat the field for each one.
                options:
                  $ref: '#/components/schemas/SimilarityJobOptions'
                  description: One JSON object. It may be left out.
                  examples:
                  - window: 9
                preset:
                  type: string
                  description: A name from `GET /v1/presets`, which stands for a profile and options.
                  examples:
                  - ''
                label:
                  type: string
                  description: Your own text, such as an order number, of at most 200 characters.
                  examples:
                  - ''
                priority:
                  type: string
                  description: By default `low` for a poster, and otherwise `normal`. With `high`, an order of up
                    to four pages does not wait for long jobs.
                  enum:
                  - normal
                  - high
                  - low
                webhook:
                  type: string
                  description: A URL to call when the job ends, on a host that the operator lists.
                  examples:
                  - ''
              required:
              - reference
              - test
              additionalProperties: false
            encoding:
              options:
                contentType: application/json
      responses:
        '200':
          description: 'The job has ended, within `Prefer: wait` or before this retry. It may have failed.'
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SimilarityJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: similarity
                status: succeeded
                progress:
                  stage: succeeded
                  fraction: 1.0
                waiting: null
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: '2026-01-05T09:30:00Z'
                finished_at: '2026-01-05T09:30:02Z'
                expires_at: '2026-01-12T09:30:02Z'
                preset: null
                label: null
                webhook: null
                profile: null
                options:
                  page: null
                  source_profile: null
                  preview_size: 2048
                  full_size: false
                  window: 9
                  c1: 1.0
                  c2: 9.0
                  c3: 0.05
                result:
                  tests:
                  - mean: 0.93
                    map: similarity_1.png
                    source:
                      format: jpeg
                      width: 512
                      height: 512
                      bit_depth: 8
                      colour_model: rgb
                      colour_origin: assumed
                      colour_name: sRGB
                      transparency: false
                      orientation: 1
                      page: 1
                      pages: 1
                      dpi: null
                  source:
                    format: jpeg
                    width: 512
                    height: 512
                    bit_depth: 8
                    colour_model: rgb
                    colour_origin: assumed
                    colour_name: sRGB
                    transparency: false
                    orientation: 1
                    page: 1
                    pages: 1
                    dpi: null
                artifacts:
                  similarity_1.png:
                    media_type: image/png
                    bytes: 94000
                    description: SSIM+ of test picture 1.
                    scale:
                      black: 0.0
                      white: 1.0
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/similarity_1.png
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/similarity_1.png
                warnings: []
                error: null
        '202':
          description: The job is accepted, and has not ended yet.
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
            Retry-After:
              description: Seconds to wait before asking about the job.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SimilarityJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: similarity
                status: queued
                progress:
                  stage: queued
                  fraction: 0.0
                waiting:
                  code: workers_busy
                  detail: It waits for its turn with a worker.
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: null
                finished_at: null
                expires_at: null
                preset: null
                label: null
                webhook: null
                profile: null
                options:
                  page: null
                  source_profile: null
                  preview_size: 2048
                  full_size: false
                  window: 9
                  c1: 1.0
                  c2: 9.0
                  c3: 0.05
                result: null
                artifacts: {}
                warnings: []
                error: null
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '507':
          $ref: '#/components/responses/StorageFull'
  /v1/assessment:
    post:
      operationId: create_assessment_job
      tags:
      - submit
      summary: Score a reproduction against its original, and check it against limits
      description: 'Makes `map_<metric>.png` for each metric that has a map, and with a weighting `attention.png`.
        A target gives the out-of-gamut fraction, and is the profile of CMYK that has none. A picture that breaks
        its limits still makes a job that succeeds: read `result.outcome`. `result.defects`, `result.shift` and
        `result.registration` say what is wrong.'
      parameters:
      - name: Prefer
        in: header
        description: '`wait=N` holds the answer until the job ends, for at most N seconds.'
        schema:
          type: string
        example: wait=60
      - name: Idempotency-Key
        in: header
        description: Any text that is unique to this job. With the same form again, it gets the same job.
        schema:
          type: string
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                reference:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: 'The original: a picture, or a PDF of which `page` is drawn.'
                test:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The reproduction, in RGB or CMYK, or a PDF. It has the same size, unless `align`
                    is set.
                gaze:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: Eye-tracker fixations, as CSV with the columns observer, x, y and duration. A picture
                    sent here is taken as `weight_map`.
                weight_map:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: 'A grey picture of the same proportions: white counts fully, and black not at all.'
                profile_file:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The ICC profile of a CMYK or RGB printer. Optional; or else `profile`.
                profile:
                  type: string
                  description: The target press, as an id from `GET /v1/profiles`. Optional; or else `profile_file`.
                  examples:
                  - fogra39
                options:
                  $ref: '#/components/schemas/AssessmentJobOptions'
                  description: One JSON object. It may be left out.
                  examples:
                  - metrics:
                    - delta_e2000
                    limits:
                      delta_e2000:
                        max: 3
                preset:
                  type: string
                  description: A name from `GET /v1/presets`, which stands for a profile and options.
                  examples:
                  - ''
                label:
                  type: string
                  description: Your own text, such as an order number, of at most 200 characters.
                  examples:
                  - ''
                priority:
                  type: string
                  description: By default `low` for a poster, and otherwise `normal`. With `high`, an order of up
                    to four pages does not wait for long jobs.
                  enum:
                  - normal
                  - high
                  - low
                webhook:
                  type: string
                  description: A URL to call when the job ends, on a host that the operator lists.
                  examples:
                  - ''
              required:
              - reference
              - test
              additionalProperties: false
            encoding:
              options:
                contentType: application/json
      responses:
        '200':
          description: 'The job has ended, within `Prefer: wait` or before this retry. It may have failed.'
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AssessmentJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: assessment
                status: succeeded
                progress:
                  stage: succeeded
                  fraction: 1.0
                waiting: null
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: '2026-01-05T09:30:00Z'
                finished_at: '2026-01-05T09:30:02Z'
                expires_at: '2026-01-12T09:30:02Z'
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  page: null
                  source_profile: null
                  preview_size: 2048
                  full_size: false
                  luminance: 80.0
                  surround: null
                  masking: true
                  masking_model: normalised
                  distance_m: 0.5
                  delta_lc_weight: 120.0
                  icam_adaptation: none
                  metrics:
                  - delta_e2000
                  limits:
                    delta_e2000:
                      min: null
                      max: 3.0
                  recommended: null
                  defect_delta_e: 12.0
                  defect_area: 16
                  diagnose: true
                  align: false
                  dpi: null
                  simulate: null
                  weighting: null
                  gaze_sigma: null
                  gaze_units: pixels
                  test_profile: null
                  maps:
                  - grey
                result:
                  verdict: fail
                  outcome: rejected
                  broken_limits:
                  - name: delta_e2000
                    min: null
                    max: 3
                    value: 3.4
                    worst:
                      x: 301
                      y: 88
                      value: 21.7
                      region:
                        left: 288
                        top: 80
                        width: 16
                        height: 16
                    detail: '`delta_e2000` is 3.4, above the limit of 3. It is worst near x = 301, y = 88.'
                  statistics:
                    delta_e2000:
                      unweighted: 3.4
                      weighted_per_pixel: null
                      percentiles:
                        min: 0
                        p1: 0.1
                        p5: 0.3
                        p50: 2
                        p95: 9
                        p99: 14
                        max: 23
                      worst:
                        x: 301
                        y: 88
                        value: 21.7
                        region:
                          left: 288
                          top: 80
                          width: 16
                          height: 16
                  defects:
                    count: 1
                    area: 256
                    delta_e: 18.2
                    found:
                    - kind: patch
                      box:
                        left: 288
                        top: 80
                        width: 16
                        height: 16
                      area: 256
                      delta_e: 18.2
                      worst:
                        x: 301
                        y: 88
                        value: 21.7
                        region:
                          left: 288
                          top: 80
                          width: 16
                          height: 16
                    missing_plates: []
                  shift:
                    lightness: -2.6
                    contrast: 0.98
                    chroma: 1.1
                    a: 0.2
                    b: 3.1
                    cast: 3.1
                    sharpness: 1.0
                    summary: Yellow cast of 3.1, darker by 2.6 L*.
                  registration: null
                  scores:
                    delta_e2000: 3.4
                  weighting: none
                  pixels_per_degree: 103.1
                  total_ink: null
                  out_of_gamut: 0.33
                  source:
                    format: jpeg
                    width: 512
                    height: 512
                    bit_depth: 8
                    colour_model: rgb
                    colour_origin: assumed
                    colour_name: sRGB
                    transparency: false
                    orientation: 1
                    page: 1
                    pages: 1
                    dpi: null
                  test_source:
                    format: jpeg
                    width: 512
                    height: 512
                    bit_depth: 8
                    colour_model: rgb
                    colour_origin: assumed
                    colour_name: sRGB
                    transparency: false
                    orientation: 1
                    page: 1
                    pages: 1
                    dpi: null
                artifacts:
                  map_delta_e2000.png:
                    media_type: image/png
                    bytes: 94000
                    description: The local values of `delta_e2000`.
                    scale:
                      black: 0.0
                      white: 1.0
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/map_delta_e2000.png
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/map_delta_e2000.png
                warnings: []
                error: null
        '202':
          description: The job is accepted, and has not ended yet.
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
            Retry-After:
              description: Seconds to wait before asking about the job.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AssessmentJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: assessment
                status: queued
                progress:
                  stage: queued
                  fraction: 0.0
                waiting:
                  code: workers_busy
                  detail: It waits for its turn with a worker.
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: null
                finished_at: null
                expires_at: null
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  page: null
                  source_profile: null
                  preview_size: 2048
                  full_size: false
                  luminance: 80.0
                  surround: null
                  masking: true
                  masking_model: normalised
                  distance_m: 0.5
                  delta_lc_weight: 120.0
                  icam_adaptation: none
                  metrics:
                  - delta_e2000
                  limits:
                    delta_e2000:
                      min: null
                      max: 3.0
                  recommended: null
                  defect_delta_e: 12.0
                  defect_area: 16
                  diagnose: true
                  align: false
                  dpi: null
                  simulate: null
                  weighting: null
                  gaze_sigma: null
                  gaze_units: pixels
                  test_profile: null
                  maps:
                  - grey
                result: null
                artifacts: {}
                warnings: []
                error: null
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '507':
          $ref: '#/components/responses/StorageFull'
  /v1/blend:
    post:
      operationId: create_blend_job
      tags:
      - submit
      summary: Blend two pictures of one scene, and score the blend without a reference
      description: Makes `fused.png`, unless a blend is supplied as `fused`.
      parameters:
      - name: Prefer
        in: header
        description: '`wait=N` holds the answer until the job ends, for at most N seconds.'
        schema:
          type: string
        example: wait=60
      - name: Idempotency-Key
        in: header
        description: Any text that is unique to this job. With the same form again, it gets the same job.
        schema:
          type: string
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                a:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: One picture of the scene.
                b:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: Another, of the same size and aligned with it.
                fused:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: A blend of the two to score. Without it, one is made.
                options:
                  $ref: '#/components/schemas/BlendJobOptions'
                  description: One JSON object. It may be left out.
                  examples:
                  - method: dwt
                    window: 8
                preset:
                  type: string
                  description: A name from `GET /v1/presets`, which stands for a profile and options.
                  examples:
                  - ''
                label:
                  type: string
                  description: Your own text, such as an order number, of at most 200 characters.
                  examples:
                  - ''
                priority:
                  type: string
                  description: By default `low` for a poster, and otherwise `normal`. With `high`, an order of up
                    to four pages does not wait for long jobs.
                  enum:
                  - normal
                  - high
                  - low
                webhook:
                  type: string
                  description: A URL to call when the job ends, on a host that the operator lists.
                  examples:
                  - ''
              required:
              - a
              - b
              additionalProperties: false
            encoding:
              options:
                contentType: application/json
      responses:
        '200':
          description: 'The job has ended, within `Prefer: wait` or before this retry. It may have failed.'
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BlendJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: blend
                status: succeeded
                progress:
                  stage: succeeded
                  fraction: 1.0
                waiting: null
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: '2026-01-05T09:30:00Z'
                finished_at: '2026-01-05T09:30:02Z'
                expires_at: '2026-01-12T09:30:02Z'
                preset: null
                label: null
                webhook: null
                profile: null
                options:
                  page: null
                  source_profile: null
                  window: 8
                  edge_share: null
                  edge_orientation: plain
                  method: dwt
                  levels: 5
                result:
                  scores:
                    qb: 0.88
                    petrovic: 0.66
                  method: dwt
                  sources:
                    a:
                      format: jpeg
                      width: 512
                      height: 512
                      bit_depth: 8
                      colour_model: rgb
                      colour_origin: assumed
                      colour_name: sRGB
                      transparency: false
                      orientation: 1
                      page: 1
                      pages: 1
                      dpi: null
                    b:
                      format: jpeg
                      width: 512
                      height: 512
                      bit_depth: 8
                      colour_model: rgb
                      colour_origin: assumed
                      colour_name: sRGB
                      transparency: false
                      orientation: 1
                      page: 1
                      pages: 1
                      dpi: null
                artifacts:
                  fused.png:
                    media_type: image/png
                    bytes: 410000
                    description: The blend, in sRGB.
                    scale: null
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/fused.png
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/fused.png
                warnings: []
                error: null
        '202':
          description: The job is accepted, and has not ended yet.
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
            Retry-After:
              description: Seconds to wait before asking about the job.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BlendJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: blend
                status: queued
                progress:
                  stage: queued
                  fraction: 0.0
                waiting:
                  code: workers_busy
                  detail: It waits for its turn with a worker.
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: null
                finished_at: null
                expires_at: null
                preset: null
                label: null
                webhook: null
                profile: null
                options:
                  page: null
                  source_profile: null
                  window: 8
                  edge_share: null
                  edge_orientation: plain
                  method: dwt
                  levels: 5
                result: null
                artifacts: {}
                warnings: []
                error: null
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '507':
          $ref: '#/components/responses/StorageFull'
  /v1/visibility:
    post:
      operationId: create_visibility_job
      tags:
      - submit
      summary: Show which detail of a picture can be seen from a distance
      description: Makes `simulated.png`, which lacks what cannot be seen from `distance_m`, and `loss.png`, a map
        of what was removed.
      parameters:
      - name: Prefer
        in: header
        description: '`wait=N` holds the answer until the job ends, for at most N seconds.'
        schema:
          type: string
        example: wait=60
      - name: Idempotency-Key
        in: header
        description: Any text that is unique to this job. With the same form again, it gets the same job.
        schema:
          type: string
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                image:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The picture, or a press file.
                options:
                  $ref: '#/components/schemas/VisibilityJobOptions'
                  description: One JSON object. It may be left out.
                  examples:
                  - distance_m: 4
                    dpi: 100
                preset:
                  type: string
                  description: A name from `GET /v1/presets`, which stands for a profile and options.
                  examples:
                  - ''
                label:
                  type: string
                  description: Your own text, such as an order number, of at most 200 characters.
                  examples:
                  - ''
                priority:
                  type: string
                  description: By default `low` for a poster, and otherwise `normal`. With `high`, an order of up
                    to four pages does not wait for long jobs.
                  enum:
                  - normal
                  - high
                  - low
                webhook:
                  type: string
                  description: A URL to call when the job ends, on a host that the operator lists.
                  examples:
                  - ''
              required:
              - image
              additionalProperties: false
            encoding:
              options:
                contentType: application/json
      responses:
        '200':
          description: 'The job has ended, within `Prefer: wait` or before this retry. It may have failed.'
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/VisibilityJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: visibility
                status: succeeded
                progress:
                  stage: succeeded
                  fraction: 1.0
                waiting: null
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: '2026-01-05T09:30:00Z'
                finished_at: '2026-01-05T09:30:02Z'
                expires_at: '2026-01-12T09:30:02Z'
                preset: null
                label: null
                webhook: null
                profile: null
                options:
                  page: null
                  source_profile: null
                  preview_size: 2048
                  full_size: false
                  luminance: 80.0
                  surround: null
                  masking: true
                  masking_model: normalised
                  distance_m: 4.0
                  dpi: 100.0
                  method: contourlet
                result:
                  dpi: 100
                  width_m: 0.13
                  height_m: 0.13
                  pixels_per_degree: 274.9
                  loss:
                    mean: 3.4
                    max: 71.2
                    share: 0.41
                  source:
                    format: jpeg
                    width: 512
                    height: 512
                    bit_depth: 8
                    colour_model: rgb
                    colour_origin: assumed
                    colour_name: sRGB
                    transparency: false
                    orientation: 1
                    page: 1
                    pages: 1
                    dpi: null
                artifacts:
                  simulated.png:
                    media_type: image/png
                    bytes: 350000
                    description: The picture as it is seen.
                    scale: null
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/simulated.png
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/simulated.png
                  loss.png:
                    media_type: image/png
                    bytes: 94000
                    description: 'What cannot be seen: the change of each pixel, in ΔE*ab.'
                    scale:
                      black: 0.0
                      white: 1.0
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/loss.png
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/loss.png
                warnings: []
                error: null
        '202':
          description: The job is accepted, and has not ended yet.
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
            Retry-After:
              description: Seconds to wait before asking about the job.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/VisibilityJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: visibility
                status: queued
                progress:
                  stage: queued
                  fraction: 0.0
                waiting:
                  code: workers_busy
                  detail: It waits for its turn with a worker.
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: null
                finished_at: null
                expires_at: null
                preset: null
                label: null
                webhook: null
                profile: null
                options:
                  page: null
                  source_profile: null
                  preview_size: 2048
                  full_size: false
                  luminance: 80.0
                  surround: null
                  masking: true
                  masking_model: normalised
                  distance_m: 4.0
                  dpi: 100.0
                  method: contourlet
                result: null
                artifacts: {}
                warnings: []
                error: null
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '507':
          $ref: '#/components/responses/StorageFull'
  /v1/study:
    post:
      operationId: create_study_job
      tags:
      - submit
      summary: Find what people prefer from their choices between pairs, and which metric predicts it
      description: Makes `plot.png`; with scales by image, `mixture.png`; and with `scores`, `regression.png`. What
        a small study cannot support is null, with a warning.
      parameters:
      - name: Prefer
        in: header
        description: '`wait=N` holds the answer until the job ends, for at most N seconds.'
        schema:
          type: string
        example: wait=60
      - name: Idempotency-Key
        in: header
        description: Any text that is unique to this job. With the same form again, it gets the same job.
        schema:
          type: string
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                choices:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: CSV with the columns image, a, b and choice. A choice is `a`, `b` or `tie`.
                scores:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: CSV with the columns image and stimulus, and one for each metric.
                levels:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: 'For a conjoint analysis: CSV with the column stimulus, and one for each parameter.'
                options:
                  $ref: '#/components/schemas/StudyOptions'
                  description: One JSON object. It may be left out.
                  examples:
                  - individualise: false
                preset:
                  type: string
                  description: A name from `GET /v1/presets`, which stands for a profile and options.
                  examples:
                  - ''
                label:
                  type: string
                  description: Your own text, such as an order number, of at most 200 characters.
                  examples:
                  - ''
                priority:
                  type: string
                  description: By default `low` for a poster, and otherwise `normal`. With `high`, an order of up
                    to four pages does not wait for long jobs.
                  enum:
                  - normal
                  - high
                  - low
                webhook:
                  type: string
                  description: A URL to call when the job ends, on a host that the operator lists.
                  examples:
                  - ''
              required:
              - choices
              additionalProperties: false
            encoding:
              options:
                contentType: application/json
      responses:
        '200':
          description: 'The job has ended, within `Prefer: wait` or before this retry. It may have failed.'
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StudyJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: study
                status: succeeded
                progress:
                  stage: succeeded
                  fraction: 1.0
                waiting: null
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: '2026-01-05T09:30:00Z'
                finished_at: '2026-01-05T09:30:02Z'
                expires_at: '2026-01-12T09:30:02Z'
                preset: null
                label: null
                webhook: null
                profile: null
                options:
                  model: null
                  individualise: false
                  mixture: shrunk
                  folds: 10
                  seed: 0
                  better: {}
                  encoding: null
                result:
                  model: thurstone
                  counts:
                    choices: 20
                    ties: 0
                    images: 5
                    stimuli: 2
                  scale:
                    fusion:
                      value: 0.32
                      error: 0.15
                    icc:
                      value: -0.32
                      error: 0.15
                  part_worths: null
                  win_rates:
                    fusion:
                      value: 0.75
                      low: 0.506
                      high: 0.904
                      count: 20
                    icc:
                      value: 0.25
                      low: 0.096
                      high: 0.494
                      count: 20
                  folds: 10
                  hit_rate:
                    value: 0.75
                    low: 0.506
                    high: 0.904
                    count: 20
                  individualised: null
                  image_scales: {}
                  metrics: {}
                  delta_e_lc: null
                artifacts:
                  plot.png:
                    media_type: image/png
                    bytes: 24000
                    description: The scale and hit rates.
                    scale: null
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/plot.png
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/plot.png
                warnings: []
                error: null
        '202':
          description: The job is accepted, and has not ended yet.
          headers:
            Location:
              description: The job's address.
              schema:
                type: string
            Retry-After:
              description: Seconds to wait before asking about the job.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StudyJob'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: study
                status: queued
                progress:
                  stage: queued
                  fraction: 0.0
                waiting:
                  code: workers_busy
                  detail: It waits for its turn with a worker.
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: null
                finished_at: null
                expires_at: null
                preset: null
                label: null
                webhook: null
                profile: null
                options:
                  model: null
                  individualise: false
                  mixture: shrunk
                  folds: 10
                  seed: 0
                  better: {}
                  encoding: null
                result: null
                artifacts: {}
                warnings: []
                error: null
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '507':
          $ref: '#/components/responses/StorageFull'
  /v1/jobs:
    get:
      operationId: list_jobs
      tags:
      - jobs
      summary: List jobs
      parameters:
      - name: limit
        in: query
        description: The maximum number of jobs in the answer.
        schema:
          default: 50
          maximum: 200
          minimum: 1
          type: integer
      - name: cursor
        in: query
        description: The `next_cursor` of the page before.
        schema:
          pattern: ^[0-9]{1,15}$
          type: string
      - name: status
        in: query
        description: List only jobs with this status.
        schema:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
      - name: label
        in: query
        description: List only jobs with exactly this label.
        schema:
          minLength: 1
          type: string
      responses:
        '200':
          description: One page of jobs.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobList'
              example:
                jobs:
                - id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                  kind: fusion
                  status: succeeded
                  progress:
                    stage: succeeded
                    fraction: 1.0
                  waiting: null
                  priority: normal
                  created_at: '2026-01-05T09:30:00Z'
                  started_at: '2026-01-05T09:30:00Z'
                  finished_at: '2026-01-05T09:30:02Z'
                  expires_at: '2026-01-12T09:30:02Z'
                  preset: null
                  label: null
                  webhook: null
                  profile:
                    id: fogra39
                    description: FOGRA39
                    sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                  options:
                    preview_size: 2048
                    full_size: false
                    recovery_gain: 1.0
                    recovery_sigma_space: 0.04
                    recovery_sigma_colour: 20.0
                    sgck_knee: 0.9
                    multiscale_sigma_angle: 9.0
                    split_sigma: 0.01
                    shadow_slope: 0.14
                    window: 9
                    c1: 1.0
                    c2: 9.0
                    c3: 0.05
                    preset: standard
                    effort: 16
                    method: bilateral
                    algorithms:
                    - open_shadows
                    - fitted
                    - hue_shift
                    - icc_perceptual
                    - icc_relative_bpc
                    similarity: appearance
                    sigma_space: 1.0
                    sigma_colour: 10.0
                    weight_gain: 9.0
                    segment_sigma: 0.5
                    segment_scale: 500.0
                    segment_min_size: 1000
                    ink_limit: null
                    ink_saving: 0.0
                    clean_yellow: false
                    greyscale: false
                    bit_depth: 8
                    dither: true
                    k_only: none
                    clean_white: 0.0
                    min_dot: 0.0
                    keep_pure_inks: false
                    page: null
                    source_profile: null
                    output_format: tiff
                    tiff_compression: deflate
                    jpeg_quality: 95
                    dpi: null
                    distance_m: 0.5
                    delta_lc_weight: 120.0
                    icam_adaptation: none
                    metrics: []
                    limits: {}
                    recommended: null
                    defect_delta_e: 12.0
                    defect_area: 16
                    transparency: flatten
                    previews: true
                    scores: true
                    proof_paper: false
                    original_preview: false
                    plates: false
                  result:
                    scores:
                      ssim_plus: 0.87
                      delta_e76: 3.6
                    baseline:
                      icc_perceptual:
                        ssim_plus: 0.86
                        delta_e76: 4.2
                      icc_relative_bpc:
                        ssim_plus: 0.86
                        delta_e76: 4.0
                    ink:
                      limit: 330.0
                      max: 318.4
                      mean: 162.2
                      plates:
                        cyan:
                          mean: 26.7
                          max: 99.6
                        magenta:
                          mean: 49.0
                          max: 100.0
                        yellow:
                          mean: 46.8
                          max: 100.0
                        black:
                          mean: 39.7
                          max: 100.0
                    out_of_gamut: 0.33
                    source:
                      format: jpeg
                      width: 512
                      height: 512
                      bit_depth: 8
                      colour_model: rgb
                      colour_origin: assumed
                      colour_name: sRGB
                      transparency: false
                      orientation: 1
                      page: 1
                      pages: 1
                      dpi: null
                    candidates:
                      open_shadows:
                        score: 0.86
                        share: 0.3
                      fitted:
                        score: 0.85
                        share: 0.2
                      hue_shift:
                        score: 0.87
                        share: 0.4
                      icc_perceptual:
                        score: 0.8
                        share: 0.04
                      icc_relative_bpc:
                        score: 0.83
                        share: 0.06
                  artifacts:
                    print.tif:
                      media_type: image/tiff
                      bytes: 1900000
                      description: The press file.
                      scale: null
                      url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/print.tif
                      signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/print.tif
                    proof.png:
                      media_type: image/png
                      bytes: 430000
                      description: How it will look in print.
                      scale: null
                      url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/proof.png
                      signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/proof.png
                    weight_fitted.png:
                      media_type: image/png
                      bytes: 94000
                      description: The weight of fitted.
                      scale:
                        black: 0.0
                        white: 1.0
                      url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/weight_fitted.png
                      signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/weight_fitted.png
                  warnings: []
                  error: null
                next_cursor: null
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/jobs/{job_id}:
    get:
      operationId: get_job
      tags:
      - jobs
      summary: Get a job's status, progress and result
      parameters:
      - name: job_id
        in: path
        required: true
        description: The job's `id`.
        schema:
          type: string
        example: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
      - name: Prefer
        in: header
        description: '`wait=N` holds the answer until the job ends, for at most N seconds.'
        schema:
          type: string
        example: wait=60
      responses:
        '200':
          description: The job, whether or not it has ended.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: fusion
                status: succeeded
                progress:
                  stage: succeeded
                  fraction: 1.0
                waiting: null
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: '2026-01-05T09:30:00Z'
                finished_at: '2026-01-05T09:30:02Z'
                expires_at: '2026-01-12T09:30:02Z'
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  preview_size: 2048
                  full_size: false
                  recovery_gain: 1.0
                  recovery_sigma_space: 0.04
                  recovery_sigma_colour: 20.0
                  sgck_knee: 0.9
                  multiscale_sigma_angle: 9.0
                  split_sigma: 0.01
                  shadow_slope: 0.14
                  window: 9
                  c1: 1.0
                  c2: 9.0
                  c3: 0.05
                  preset: standard
                  effort: 16
                  method: bilateral
                  algorithms:
                  - open_shadows
                  - fitted
                  - hue_shift
                  - icc_perceptual
                  - icc_relative_bpc
                  similarity: appearance
                  sigma_space: 1.0
                  sigma_colour: 10.0
                  weight_gain: 9.0
                  segment_sigma: 0.5
                  segment_scale: 500.0
                  segment_min_size: 1000
                  ink_limit: null
                  ink_saving: 0.0
                  clean_yellow: false
                  greyscale: false
                  bit_depth: 8
                  dither: true
                  k_only: none
                  clean_white: 0.0
                  min_dot: 0.0
                  keep_pure_inks: false
                  page: null
                  source_profile: null
                  output_format: tiff
                  tiff_compression: deflate
                  jpeg_quality: 95
                  dpi: null
                  distance_m: 0.5
                  delta_lc_weight: 120.0
                  icam_adaptation: none
                  metrics: []
                  limits: {}
                  recommended: null
                  defect_delta_e: 12.0
                  defect_area: 16
                  transparency: flatten
                  previews: true
                  scores: true
                  proof_paper: false
                  original_preview: false
                  plates: false
                result:
                  scores:
                    ssim_plus: 0.87
                    delta_e76: 3.6
                  baseline:
                    icc_perceptual:
                      ssim_plus: 0.86
                      delta_e76: 4.2
                    icc_relative_bpc:
                      ssim_plus: 0.86
                      delta_e76: 4.0
                  ink:
                    limit: 330.0
                    max: 318.4
                    mean: 162.2
                    plates:
                      cyan:
                        mean: 26.7
                        max: 99.6
                      magenta:
                        mean: 49.0
                        max: 100.0
                      yellow:
                        mean: 46.8
                        max: 100.0
                      black:
                        mean: 39.7
                        max: 100.0
                  out_of_gamut: 0.33
                  source:
                    format: jpeg
                    width: 512
                    height: 512
                    bit_depth: 8
                    colour_model: rgb
                    colour_origin: assumed
                    colour_name: sRGB
                    transparency: false
                    orientation: 1
                    page: 1
                    pages: 1
                    dpi: null
                  candidates:
                    open_shadows:
                      score: 0.86
                      share: 0.3
                    fitted:
                      score: 0.85
                      share: 0.2
                    hue_shift:
                      score: 0.87
                      share: 0.4
                    icc_perceptual:
                      score: 0.8
                      share: 0.04
                    icc_relative_bpc:
                      score: 0.83
                      share: 0.06
                artifacts:
                  print.tif:
                    media_type: image/tiff
                    bytes: 1900000
                    description: The press file.
                    scale: null
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/print.tif
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/print.tif
                  proof.png:
                    media_type: image/png
                    bytes: 430000
                    description: How it will look in print.
                    scale: null
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/proof.png
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/proof.png
                  weight_fitted.png:
                    media_type: image/png
                    bytes: 94000
                    description: The weight of fitted.
                    scale:
                      black: 0.0
                      white: 1.0
                    url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/weight_fitted.png
                    signed_url: /v1/jobs/5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45/artifacts/weight_fitted.png
                warnings: []
                error: null
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
    delete:
      operationId: delete_job
      tags:
      - jobs
      summary: Delete a job and its files
      description: A job that has not ended is stopped.
      parameters:
      - name: job_id
        in: path
        required: true
        description: The job's `id`.
        schema:
          type: string
        example: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
      responses:
        '204':
          description: The job is gone.
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/jobs/{job_id}/cancel:
    post:
      operationId: cancel_job
      tags:
      - jobs
      summary: Cancel a job
      description: The job is cancelled at once. A worker that is running it stops at the next stage.
      parameters:
      - name: job_id
        in: path
        required: true
        description: The job's `id`.
        schema:
          type: string
        example: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
      responses:
        '200':
          description: The cancelled job.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
              example:
                id: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
                kind: fusion
                status: cancelled
                progress:
                  stage: cancelled
                  fraction: 0
                waiting: null
                priority: normal
                created_at: '2026-01-05T09:30:00Z'
                started_at: null
                finished_at: '2026-01-05T09:30:02Z'
                expires_at: '2026-01-12T09:30:02Z'
                preset: null
                label: null
                webhook: null
                profile:
                  id: fogra39
                  description: FOGRA39
                  sha256: 3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d3b9d
                options:
                  preview_size: 2048
                  full_size: false
                  recovery_gain: 1.0
                  recovery_sigma_space: 0.04
                  recovery_sigma_colour: 20.0
                  sgck_knee: 0.9
                  multiscale_sigma_angle: 9.0
                  split_sigma: 0.01
                  shadow_slope: 0.14
                  window: 9
                  c1: 1.0
                  c2: 9.0
                  c3: 0.05
                  preset: standard
                  effort: 16
                  method: bilateral
                  algorithms:
                  - open_shadows
                  - fitted
                  - hue_shift
                  - icc_perceptual
                  - icc_relative_bpc
                  similarity: appearance
                  sigma_space: 1.0
                  sigma_colour: 10.0
                  weight_gain: 9.0
                  segment_sigma: 0.5
                  segment_scale: 500.0
                  segment_min_size: 1000
                  ink_limit: null
                  ink_saving: 0.0
                  clean_yellow: false
                  greyscale: false
                  bit_depth: 8
                  dither: true
                  k_only: none
                  clean_white: 0.0
                  min_dot: 0.0
                  keep_pure_inks: false
                  page: null
                  source_profile: null
                  output_format: tiff
                  tiff_compression: deflate
                  jpeg_quality: 95
                  dpi: null
                  distance_m: 0.5
                  delta_lc_weight: 120.0
                  icam_adaptation: none
                  metrics: []
                  limits: {}
                  recommended: null
                  defect_delta_e: 12.0
                  defect_area: 16
                  transparency: flatten
                  previews: true
                  scores: true
                  proof_paper: false
                  original_preview: false
                  plates: false
                result: null
                artifacts: {}
                warnings: []
                error: null
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/jobs/{job_id}/artifacts/{name}:
    get:
      operationId: get_artifact
      tags:
      - jobs
      summary: Download one of a job's files
      parameters:
      - name: job_id
        in: path
        required: true
        description: The job's `id`.
        schema:
          type: string
        example: 5f0c8a1e9b7d4c3a8e2f6b1d0a9c7e45
      - name: name
        in: path
        required: true
        description: A key of the job's `artifacts`.
        schema:
          type: string
        example: print.tif
      - name: expires
        in: query
        description: Part of a `signed_url`.
        schema:
          maximum: 1000000000000
          minimum: 0
          type: integer
      - name: signature
        in: query
        description: Part of a `signed_url`.
        schema:
          pattern: ^[0-9a-f]{64}$
          type: string
      responses:
        '200':
          description: The file, with the media type that the job states.
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
            image/tiff:
              schema:
                type: string
                format: binary
            image/png:
              schema:
                type: string
                format: binary
            image/jpeg:
              schema:
                type: string
                format: binary
            application/vnd.iccprofile:
              schema:
                type: string
                format: binary
            application/pdf:
              schema:
                type: string
                format: binary
        '206':
          description: The part of the file that `Range` asks for.
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
            image/tiff:
              schema:
                type: string
                format: binary
            image/png:
              schema:
                type: string
                format: binary
            image/jpeg:
              schema:
                type: string
                format: binary
            application/vnd.iccprofile:
              schema:
                type: string
                format: binary
            application/pdf:
              schema:
                type: string
                format: binary
        '304':
          description: The file matches `If-None-Match`.
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '410':
          $ref: '#/components/responses/Gone'
        '412':
          $ref: '#/components/responses/Changed'
        '416':
          $ref: '#/components/responses/BadRange'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/profiles:
    get:
      operationId: list_profiles
      tags:
      - profiles
      summary: List the profiles that jobs can name
      responses:
        '200':
          description: Built-in profiles, the operator's, then uploads.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProfileList'
              example:
                profiles:
                - id: 7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e
                  origin: uploaded
                  summary: null
                  sha256: 7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e
                  description: Sheet-fed press, coated paper
                  colour_space: cmyk
                  icc_version: '2.4'
                  ink_limit: 330.0
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
    post:
      operationId: store_profile
      tags:
      - profiles
      summary: Store a printer profile
      description: Its `id` follows from its bytes, so it is the same on every server.
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                profile_file:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                  description: The ICC profile of a CMYK or RGB printer.
              required:
              - profile_file
              additionalProperties: false
      responses:
        '200':
          description: The profile was stored already.
          headers:
            Location:
              description: The profile's address.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Profile'
              example:
                id: 7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e
                origin: uploaded
                summary: null
                sha256: 7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e
                description: Sheet-fed press, coated paper
                colour_space: cmyk
                icc_version: '2.4'
                ink_limit: 330.0
        '201':
          description: The profile is stored.
          headers:
            Location:
              description: The profile's address.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Profile'
              example:
                id: 7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e
                origin: uploaded
                summary: null
                sha256: 7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e
                description: Sheet-fed press, coated paper
                colour_space: cmyk
                icc_version: '2.4'
                ink_limit: 330.0
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '507':
          $ref: '#/components/responses/StorageFull'
  /v1/profiles/{profile_id}:
    get:
      operationId: get_profile
      tags:
      - profiles
      summary: Describe a profile
      parameters:
      - name: profile_id
        in: path
        required: true
        description: The profile's `id`.
        schema:
          type: string
        example: fogra39
      responses:
        '200':
          description: The profile.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Profile'
              example:
                id: 7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e
                origin: uploaded
                summary: null
                sha256: 7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e7c1e
                description: Sheet-fed press, coated paper
                colour_space: cmyk
                icc_version: '2.4'
                ink_limit: 330.0
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/presets:
    get:
      operationId: list_presets
      tags:
      - profiles
      summary: List the presets that jobs can name
      responses:
        '200':
          description: The operator's presets.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PresetList'
              example:
                presets:
                - name: brochure
                  description: Coated paper on press 2
                  kind: fusion
                  kinds:
                  - fusion
                  profile: fogra39
                  options:
                    ink_limit: 300
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
  /v1/presets/{preset_name}:
    get:
      operationId: get_preset
      tags:
      - profiles
      summary: Describe a preset
      parameters:
      - name: preset_name
        in: path
        required: true
        description: The preset's `name`.
        schema:
          type: string
        example: brochure
      responses:
        '200':
          description: The preset.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preset'
              example:
                name: brochure
                description: Coated paper on press 2
                kind: fusion
                kinds:
                - fusion
                profile: fogra39
                options:
                  ink_limit: 300
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
  /v1/algorithms:
    get:
      operationId: list_algorithms
      tags:
      - discovery
      summary: List the gamut mapping algorithms
      responses:
        '200':
          description: The algorithms.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AlgorithmList'
              example:
                algorithms:
                - name: hpminde
                  summary: Clips to the nearest printable colour of the same hue, then recovers local contrast.
                  source: CIE 156:2004; Zolliker and Simon 2007
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
  /v1/metrics:
    get:
      operationId: list_metrics
      tags:
      - discovery
      summary: List the quality metrics
      responses:
        '200':
          description: The metrics.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MetricList'
              example:
                metrics:
                - name: ssim
                  summary: Structural similarity of L* in 8×8 windows.
                  better: higher
                  low: -1.0
                  high: 1.0
                  unit: none
                  job: assessment
                  has_map: true
                  source: Wang et al. 2004; Barańczuk, Zolliker and Giesen 2009
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
  /healthz:
    get:
      operationId: check_health
      tags:
      - health
      summary: Check that the API answers
      responses:
        '200':
          description: The API is alive. Nothing else was checked.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
              example:
                status: ok
                version: 1.0.0
        '400':
          $ref: '#/components/responses/Malformed'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
      security: []
  /readyz:
    get:
      operationId: check_readiness
      tags:
      - health
      summary: Check that a worker can take a job
      responses:
        '200':
          description: Redis, storage and a worker are ready.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Readiness'
              example:
                status: ready
                workers: 1
        '400':
          $ref: '#/components/responses/Malformed'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /metrics:
    get:
      operationId: get_service_metrics
      tags:
      - health
      summary: Get queue depth, waiting time, stage time and failures
      responses:
        '200':
          description: The whole service's figures, in Prometheus's text format.
          content:
            text/plain:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/NoKey'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Refused'
        '429':
          $ref: '#/components/responses/TooMany'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
webhooks:
  job_ended:
    post:
      operationId: job_ended
      summary: A job that was given a `webhook` has ended
      description: Signed as Standard Webhooks specifies. It may arrive more than once.
      parameters:
      - name: webhook-id
        in: header
        required: true
        description: The same for every try of one event.
        schema:
          type: string
      - name: webhook-timestamp
        in: header
        required: true
        description: When this try was signed, in Unix seconds.
        schema:
          type: string
      - name: webhook-signature
        in: header
        required: true
        description: '`v1,` and the HMAC-SHA256 of `id.timestamp.body`, in base64.'
        schema:
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/JobEvent'
      responses:
        2XX:
          description: Received. Any other answer but 410 gets another try.
      security: []
security:
- apiKey: []
- {}
components:
  schemas:
    Algorithm:
      properties:
        name:
          description: What to send in `algorithm` or `algorithms`.
          type: string
        summary:
          type: string
        source:
          description: Where it is published.
          type: string
      required:
      - name
      - summary
      - source
      title: Algorithm
      type: object
    AlgorithmList:
      properties:
        algorithms:
          items:
            $ref: '#/components/schemas/Algorithm'
          type: array
      required:
      - algorithms
      title: AlgorithmList
      type: object
    Artifact:
      description: A file that a job made.
      properties:
        media_type:
          type: string
        bytes:
          description: The file's size in bytes.
          type: integer
        description:
          description: What the file shows.
          type: string
        scale:
          anyOf:
          - $ref: '#/components/schemas/MapScale'
          - type: 'null'
          description: What a map's greys stand for; null for any other file.
        url:
          description: Where to get it, relative to the service's host.
          type: string
        signed_url:
          description: A URL for the file that needs no key, and expires.
          type: string
      required:
      - media_type
      - bytes
      - description
      - scale
      - url
      - signed_url
      title: Artifact
      type: object
    AssessmentJob:
      description: A job made by `POST /v1/assessment`.
      properties:
        id:
          type: string
        kind:
          const: assessment
          type: string
        status:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        progress:
          $ref: '#/components/schemas/JobProgress'
        waiting:
          anyOf:
          - $ref: '#/components/schemas/Waiting'
          - type: 'null'
          description: Why the job waits; null unless it is `queued`.
        priority:
          enum:
          - normal
          - high
          - low
          type: string
        created_at:
          format: date-time
          type: string
        started_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When a worker last took the job.
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        expires_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When the job and its files go; null until it has ended.
        preset:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `preset`.
        label:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `label`.
        webhook:
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
          description: The webhook's state; null unless one was asked for.
        profile:
          anyOf:
          - $ref: '#/components/schemas/Target'
          - type: 'null'
          description: The target profile; null for a job without one.
        options:
          $ref: '#/components/schemas/AssessmentJobOptions'
          description: The options, with every default filled in.
        result:
          anyOf:
          - $ref: '#/components/schemas/AssessmentResult'
          - type: 'null'
          description: Null until the job has succeeded.
        artifacts:
          additionalProperties:
            $ref: '#/components/schemas/Artifact'
          description: The files by name; empty until the job succeeds.
          type: object
        warnings:
          description: What a person should know before the file is printed.
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why the job failed; null unless it has.
      required:
      - id
      - kind
      - status
      - progress
      - waiting
      - priority
      - created_at
      - started_at
      - finished_at
      - expires_at
      - preset
      - label
      - webhook
      - profile
      - options
      - result
      - artifacts
      - warnings
      - error
      title: AssessmentJob
      type: object
    AssessmentJobOptions:
      additionalProperties: false
      description: Options of an assessment. Any may be left out.
      properties:
        page:
          anyOf:
          - minimum: 1
            type: integer
          - type: 'null'
          description: The page or frame to read, from 1. By default the first, with a warning if there are more.
          x-default: null
        source_profile:
          anyOf:
          - enum:
            - srgb
            - linear_srgb
            - adobe_rgb
            - display_p3
            - rec2020
            - prophoto
            - eci_rgb_v2
            - fogra39
            - fogra29
            - fogra30
            - gracol
            - swop
            - newsprint
            type: string
          - type: 'null'
          description: The colour space that the reference is in, whatever its file says.
          x-default: null
        preview_size:
          description: 'The maximum length of the long side of the proof and the maps, in pixels. Default: `2048`.'
          maximum: 16384
          minimum: 64
          type: integer
          x-default: 2048
        full_size:
          description: 'Make the proof and the maps as large as the picture. Default: `false`.'
          type: boolean
          x-default: false
        luminance:
          description: 'The luminance that the simulated viewer is adapted to, in cd/m². Default: `80.0`.'
          maximum: 100000
          minimum: 0.01
          type: number
          x-default: 80.0
        surround:
          anyOf:
          - maximum: 100000
            minimum: 0.001
            type: number
          - type: 'null'
          description: The luminance around the picture, in cd/m²; by default the same as `luminance`.
          x-default: null
        masking:
          description: 'Let busy areas hide faint detail from the simulated viewer. Default: `true`.'
          type: boolean
          x-default: true
        masking_model:
          description: '`published` raises the threshold by Eq. 7 of Pedersen, Liu and Farup (2013). `normalised`
            divides that by its value at the threshold, and so removes less. Default: `"normalised"`.'
          enum:
          - normalised
          - published
          type: string
          x-default: normalised
        distance_m:
          description: 'The viewing distance in metres, for `s_cielab` and `icam`. Default: `0.5`.'
          maximum: 100
          minimum: 0.05
          type: number
          x-default: 0.5
        delta_lc_weight:
          description: 'The weight of `delta_lc` in `delta_e_lc`. Default: `120.0`.'
          maximum: 10000
          minimum: 0
          type: number
          x-default: 120.0
          x-group: papers
        icam_adaptation:
          description: 'With `local`, the viewer of `icam` adapts to each picture''s own surroundings, which forgives
            most of a broad cast. With `none`, the viewer stays adapted to the paper''s white. Default: `"none"`.'
          enum:
          - none
          - local
          type: string
          x-default: none
        metrics:
          description: The metrics to score; by default all.
          items:
            enum:
            - ssim
            - ssim_plus
            - uiqi
            - mse
            - psnr
            - lmse
            - dwt
            - delta_e76
            - delta_e2000
            - delta_lc
            - delta_lc_17
            - delta_lc_33
            - delta_e_lc
            - s_cielab
            - icam
            - hue_angle
            - icid
            - saliency_difference
            type: string
          type: array
        limits:
          additionalProperties:
            $ref: '#/components/schemas/Limit'
          description: 'Limits that decide the verdict, as `{"delta_e2000": {"max": 3}}`. A name is a metric; a
            metric with `.min`, `.max` or a percentile such as `.p95`; `total_ink`, the highest in percent; `out_of_gamut`,
            a fraction from 0 to 1; or a figure of `defects` or `shift`, such as `defects.count` or `shift.cast`.'
          maxProperties: 200
          type: object
        recommended:
          anyOf:
          - enum:
            - conversion
            - copy
            type: string
          - type: 'null'
          description: Start from our limits for a `conversion` to a press, or for a `copy` that should look the
            same. `conversion` also raises `defect_delta_e`. What you give replaces ours of that name.
          x-default: null
        defect_delta_e:
          description: 'The error, in ΔE00, above which pixels make a defect. Default: `12.0`.'
          maximum: 100
          minimum: 1
          type: number
          x-default: 12.0
        defect_area:
          description: 'The fewest such pixels in one patch that make a defect. Default: `16`.'
          maximum: 1000000000
          minimum: 1
          type: integer
          x-default: 16
        diagnose:
          description: 'Report local defects and the overall shift, and check the register. Default: `true`.'
          type: boolean
          x-default: true
        align:
          description: 'Undo a shift, a slight turn, and a difference in size of up to 10%. Only the part that both
            pictures show is scored. Default: `false`.'
          type: boolean
          x-default: false
        dpi:
          anyOf:
          - maximum: 30000
            minimum: 1
            type: number
          - type: 'null'
          description: Pixels per inch as the pictures are seen; for oblong pixels, in the finer direction. By default
            what the test picture states, or else the reference, or else 300. Two PDFs are drawn at it; by default
            at 150.
          x-default: null
        simulate:
          anyOf:
          - enum:
            - contourlet
            - wavelet
            - bilateral
            type: string
          - type: 'null'
          description: 'Compare the pictures as seen from `distance_m`: this method of `/v1/visibility` first removes
            from both what cannot be seen. `contourlet` is the one to use.'
          x-default: null
        weighting:
          anyOf:
          - enum:
            - none
            - map
            - gaze
            - saliency
            type: string
          - type: 'null'
          description: 'What makes some places count more: a weight map, eye-tracker fixations, or the reference''s
            predicted saliency. By default the map or the fixations, if either is supplied.'
          x-default: null
        gaze_sigma:
          anyOf:
          - maximum: 10000
            minimum: 0.5
            type: number
          - type: 'null'
          description: The blur of each fixation, in pixels; by default one degree.
          x-default: null
        gaze_units:
          description: 'The unit of fixations'' x and y, which start at the top left. Default: `"pixels"`.'
          enum:
          - pixels
          - fraction
          type: string
          x-default: pixels
        test_profile:
          anyOf:
          - const: target
            type: string
          - enum:
            - srgb
            - linear_srgb
            - adobe_rgb
            - display_p3
            - rec2020
            - prophoto
            - eci_rgb_v2
            - fogra39
            - fogra29
            - fogra30
            - gracol
            - swop
            - newsprint
            type: string
          - type: 'null'
          description: The test picture's colour space. `target` reads its numbers as the target prints them.
          x-default: null
        maps:
          description: 'The forms of each metric''s map: `grey` makes `map_<metric>.png`, `heat` makes `heat_<metric>.png`
            with a legend, and `float` makes `map_<metric>.tif` of 32-bit values. Default: `["grey"]`.'
          items:
            enum:
            - grey
            - heat
            - float
            type: string
          type: array
          x-default:
          - grey
      title: AssessmentJobOptions
      type: object
    AssessmentResult:
      description: How close the test picture is to the reference, and whether it is within the limits.
      properties:
        verdict:
          anyOf:
          - enum:
            - pass
            - fail
            type: string
          - type: 'null'
          default: null
          description: 'Whether every limit was met; null if no `limits` were given. A defect may have been found
            all the same: `outcome` tells.'
        outcome:
          anyOf:
          - enum:
            - ready
            - needs_approval
            - rejected
            type: string
          - type: 'null'
          default: null
          description: '`rejected` if the verdict is `fail`; else `needs_approval` if a defect was found; else `ready`,
            or null if no `limits` were given.'
        broken_limits:
          default: []
          description: Why the verdict is `fail`.
          items:
            $ref: '#/components/schemas/BrokenLimit'
          type: array
        statistics:
          additionalProperties:
            $ref: '#/components/schemas/Statistics'
          default: {}
          description: The statistics of each metric in `metrics` or `limits`.
          type: object
        defects:
          anyOf:
          - $ref: '#/components/schemas/Defects'
          - type: 'null'
          default: null
          description: Local faults. Null unless `diagnose` is on, or a limit needs it.
        shift:
          anyOf:
          - $ref: '#/components/schemas/Shift'
          - type: 'null'
          default: null
          description: The overall cast and tone. Null unless `diagnose` is on, or a limit needs it.
        scores:
          additionalProperties:
            type: number
          description: The score by each metric that could be computed.
          type: object
        weighting:
          description: The weighting that was applied.
          enum:
          - none
          - map
          - gaze
          - saliency
          type: string
        pixels_per_degree:
          description: Pixels per degree of visual angle, as modelled.
          type: number
        total_ink:
          anyOf:
          - type: number
          - type: 'null'
          description: The highest total ink, in percent; null unless CMYK.
        out_of_gamut:
          anyOf:
          - type: number
          - type: 'null'
          description: The fraction of the reference's pixels that the target cannot print; null without one.
        registration:
          anyOf:
          - $ref: '#/components/schemas/Registration'
          - type: 'null'
          default: null
          description: Null if there is too little detail to tell, or `diagnose` and `align` are off.
        source:
          $ref: '#/components/schemas/SourceReport'
          description: The reference as it was read.
        test_source:
          $ref: '#/components/schemas/SourceReport'
          description: The test picture as it was read.
      required:
      - scores
      - weighting
      - pixels_per_degree
      - total_ink
      - out_of_gamut
      - source
      - test_source
      title: AssessmentResult
      type: object
    BlendJob:
      description: A job made by `POST /v1/blend`.
      properties:
        id:
          type: string
        kind:
          const: blend
          type: string
        status:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        progress:
          $ref: '#/components/schemas/JobProgress'
        waiting:
          anyOf:
          - $ref: '#/components/schemas/Waiting'
          - type: 'null'
          description: Why the job waits; null unless it is `queued`.
        priority:
          enum:
          - normal
          - high
          - low
          type: string
        created_at:
          format: date-time
          type: string
        started_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When a worker last took the job.
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        expires_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When the job and its files go; null until it has ended.
        preset:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `preset`.
        label:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `label`.
        webhook:
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
          description: The webhook's state; null unless one was asked for.
        profile:
          anyOf:
          - $ref: '#/components/schemas/Target'
          - type: 'null'
          description: The target profile; null for a job without one.
        options:
          $ref: '#/components/schemas/BlendJobOptions'
          description: The options, with every default filled in.
        result:
          anyOf:
          - $ref: '#/components/schemas/BlendResult'
          - type: 'null'
          description: Null until the job has succeeded.
        artifacts:
          additionalProperties:
            $ref: '#/components/schemas/Artifact'
          description: The files by name; empty until the job succeeds.
          type: object
        warnings:
          description: What a person should know before the file is printed.
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why the job failed; null unless it has.
      required:
      - id
      - kind
      - status
      - progress
      - waiting
      - priority
      - created_at
      - started_at
      - finished_at
      - expires_at
      - preset
      - label
      - webhook
      - profile
      - options
      - result
      - artifacts
      - warnings
      - error
      title: BlendJob
      type: object
    BlendJobOptions:
      additionalProperties: false
      description: Options of a blend. Any may be left out.
      properties:
        page:
          anyOf:
          - minimum: 1
            type: integer
          - type: 'null'
          description: The page or frame to read, from 1. By default the first, with a warning if there are more.
          x-default: null
        source_profile:
          anyOf:
          - enum:
            - srgb
            - linear_srgb
            - adobe_rgb
            - display_p3
            - rec2020
            - prophoto
            - eci_rgb_v2
            - fogra39
            - fogra29
            - fogra30
            - gracol
            - swop
            - newsprint
            type: string
          - type: 'null'
          description: 'The colour space that the pixels are in, whatever the file says: an RGB space, or a built-in
            press for CMYK.'
          x-default: null
        window:
          description: 'Side of the window of `qb` and Piella''s metrics. Default: `8`.'
          maximum: 1024
          minimum: 2
          type: integer
          x-default: 8
        edge_share:
          anyOf:
          - maximum: 1
            minimum: 0
            type: number
          - type: 'null'
          description: α in `piella_qe` = Qw^(1−α) · Qw(edges)^α. By default both exponents are 1.
          x-default: null
        edge_orientation:
          description: 'With `folded`, `petrovic` takes edges at +89° and −89° to be alike. Default: `"plain"`.'
          enum:
          - plain
          - folded
          type: string
          x-default: plain
        method:
          anyOf:
          - enum:
            - average
            - pca
            - ratio
            - dwt
            type: string
          - type: 'null'
          description: 'How to blend: the mean, a mean weighted by principal components, a ratio pyramid or wavelets.
            By default `dwt`, unless a fused picture is supplied.'
          x-default: null
        levels:
          description: 'The maximum depth of `ratio` and `dwt`. Default: `5`.'
          maximum: 12
          minimum: 1
          type: integer
          x-default: 5
      title: BlendJobOptions
      type: object
    BlendResult:
      description: How much of the two pictures the blend keeps.
      properties:
        scores:
          additionalProperties:
            type: number
          description: The blend's score by each metric.
          type: object
        method:
          anyOf:
          - type: string
          - type: 'null'
          description: How `fused.png` was made; null if the blend was supplied.
        sources:
          additionalProperties:
            $ref: '#/components/schemas/SourceReport'
          description: Each picture as it was read, by field.
          type: object
      required:
      - scores
      - method
      - sources
      title: BlendResult
      type: object
    BrokenLimit:
      properties:
        name:
          description: The limit's key in `limits`.
          type: string
        min:
          anyOf:
          - type: number
          - type: 'null'
          description: The lowest value that would pass.
        max:
          anyOf:
          - type: number
          - type: 'null'
          description: The highest value that would pass.
        value:
          anyOf:
          - type: number
          - type: 'null'
          description: The measured value; null, and so failing, if there is none.
        worst:
          anyOf:
          - $ref: '#/components/schemas/Place'
          - type: 'null'
          description: The worst place; null without a value or a difference.
        detail:
          description: A sentence that says how the limit was broken.
          type: string
      required:
      - name
      - min
      - max
      - value
      - worst
      - detail
      title: BrokenLimit
      type: object
    CandidateReport:
      properties:
        score:
          description: Mean similarity of this candidate to the original, before separation.
          type: number
        share:
          description: Its mean weight in the fused picture; the shares add up to 1.
          type: number
      required:
      - score
      - share
      title: CandidateReport
      type: object
    ColoursJob:
      description: A job made by `POST /v1/colours`.
      properties:
        id:
          type: string
        kind:
          const: colours
          type: string
        status:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        progress:
          $ref: '#/components/schemas/JobProgress'
        waiting:
          anyOf:
          - $ref: '#/components/schemas/Waiting'
          - type: 'null'
          description: Why the job waits; null unless it is `queued`.
        priority:
          enum:
          - normal
          - high
          - low
          type: string
        created_at:
          format: date-time
          type: string
        started_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When a worker last took the job.
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        expires_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When the job and its files go; null until it has ended.
        preset:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `preset`.
        label:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `label`.
        webhook:
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
          description: The webhook's state; null unless one was asked for.
        profile:
          anyOf:
          - $ref: '#/components/schemas/Target'
          - type: 'null'
          description: The target profile; null for a job without one.
        options:
          $ref: '#/components/schemas/ColoursJobOptions'
          description: The options, with every default filled in.
        result:
          anyOf:
          - $ref: '#/components/schemas/ColoursResult'
          - type: 'null'
          description: Null until the job has succeeded.
        artifacts:
          additionalProperties:
            $ref: '#/components/schemas/Artifact'
          description: The files by name; empty until the job succeeds.
          type: object
        warnings:
          description: What a person should know before the file is printed.
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why the job failed; null unless it has.
      required:
      - id
      - kind
      - status
      - progress
      - waiting
      - priority
      - created_at
      - started_at
      - finished_at
      - expires_at
      - preset
      - label
      - webhook
      - profile
      - options
      - result
      - artifacts
      - warnings
      - error
      title: ColoursJob
      type: object
    ColoursJobOptions:
      additionalProperties: false
      description: The colours, and the options of printing them. All but `colours` may be left out.
      properties:
        ink_limit:
          anyOf:
          - maximum: 400
            minimum: 120
            type: number
          - type: 'null'
          description: The most total ink on any pixel or colour, in percent. CMYK only; by default the profile's
            own.
          x-default: null
        ink_saving:
          description: 'Replace coloured ink by black, at the same colour: from 0 (none) to 1. CMYK only. Default:
            `0`.'
          maximum: 1
          minimum: 0
          type: number
          x-default: 0
        clean_yellow:
          description: 'Print pure yellow and its tints with yellow ink alone. CMYK only. Default: `false`.'
          type: boolean
          x-default: false
        greyscale:
          description: 'Print with the target''s black ink alone: one channel, with a grey profile for that ink.
            Default: `false`.'
          type: boolean
          x-default: false
        source_profile:
          anyOf:
          - enum:
            - srgb
            - linear_srgb
            - adobe_rgb
            - display_p3
            - rec2020
            - prophoto
            - eci_rgb_v2
            - fogra39
            - fogra29
            - fogra30
            - gracol
            - swop
            - newsprint
            type: string
          - type: 'null'
          description: The RGB space that the colours are in; by default sRGB.
          x-default: null
        k_only:
          description: 'Print with black ink alone: `black` for the blacks that type is set in, `greys` for every
            neutral. CMYK only. Default: `"none"`.'
          enum:
          - none
          - black
          - greys
          type: string
          x-default: none
        colours:
          description: 'From 1 to 1000 colours in hex, such as `#e4002b`. Default: `[]`.'
          items:
            pattern: ^#?([0-9a-fA-F]{3}){1,2}$
            type: string
          maxItems: 1000
          type: array
          x-default: []
      title: ColoursJobOptions
      type: object
    ColoursResult:
      description: How each colour prints.
      properties:
        colours:
          description: One for each colour, in the order given.
          items:
            $ref: '#/components/schemas/PrintedColour'
          type: array
      required:
      - colours
      title: ColoursResult
      type: object
    Combination:
      properties:
        delta_lc_weight:
          description: The w for which ΔE + w·ΔLC best predicts the choices.
          type: number
        hit_rate:
          $ref: '#/components/schemas/Rate'
          description: The hit rate on choices that the weight was not fitted to.
      required:
      - delta_lc_weight
      - hit_rate
      title: Combination
      type: object
    ComparedPicture:
      properties:
        mean:
          description: The mean SSIM+ against the reference; 1 if they are the same.
          type: number
        map:
          description: The name of the artifact that holds its SSIM+ map.
          type: string
        source:
          $ref: '#/components/schemas/SourceReport'
          description: The picture as it was read.
      required:
      - mean
      - map
      - source
      title: ComparedPicture
      type: object
    Correlation:
      properties:
        correlation:
          anyOf:
          - type: number
          - type: 'null'
          description: Pearson's r between scores and the values of `image_scales`. Null with fewer than three stimuli,
            or if either is the same for all.
        r_squared:
          anyOf:
          - type: number
          - type: 'null'
          description: The square of `correlation`.
      required:
      - correlation
      - r_squared
      title: Correlation
      type: object
    Counts:
      properties:
        choices:
          description: The number of choices, ties included.
          type: integer
        ties:
          description: The number of ties.
          type: integer
        images:
          description: The number of images.
          type: integer
        stimuli:
          description: The number of stimuli.
          type: integer
      required:
      - choices
      - ties
      - images
      - stimuli
      title: Counts
      type: object
    Defect:
      description: A patch of pixels whose colour the overall shift does not explain, or an area of banding.
      properties:
        kind:
          default: patch
          description: '`banding` is steps where the original has a smooth gradient.'
          enum:
          - patch
          - banding
          type: string
        box:
          $ref: '#/components/schemas/Region'
        area:
          description: The number of its pixels.
          type: integer
        delta_e:
          description: Their mean error, or for banding the mean step, in ΔE00.
          type: number
        worst:
          $ref: '#/components/schemas/Place'
          description: Its worst pixel, with the error or the step there in ΔE00.
      required:
      - box
      - area
      - delta_e
      - worst
      title: Defect
      type: object
    Defects:
      description: Holes, streaks, stains, banding and missing plates. Each figure can be limited, as `defects.count`.
      properties:
        count:
          description: The number of patches, banded areas and missing plates.
          type: integer
        area:
          description: The number of pixels in all the patches and banded areas.
          type: integer
        delta_e:
          description: The highest `delta_e` of any of them; 0 if there is none.
          type: number
        found:
          description: At most 50 of them, by area × error from the highest down.
          items:
            $ref: '#/components/schemas/Defect'
          type: array
        missing_plates:
          default: []
          description: The plates that an assessment's CMYK test picture needs, but that are empty.
          items:
            type: string
          type: array
      required:
      - count
      - area
      - delta_e
      - found
      title: Defects
      type: object
    EndedJob:
      properties:
        id:
          type: string
        kind:
          type: string
        status:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why the job failed; null unless it has.
        label:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: What was sent as `label`.
        verdict:
          anyOf:
          - enum:
            - pass
            - fail
            type: string
          - type: 'null'
          default: null
          description: The result's verdict, if it has one.
        outcome:
          anyOf:
          - enum:
            - ready
            - needs_approval
            - rejected
            type: string
          - type: 'null'
          default: null
          description: The result's outcome, if it has one.
      required:
      - id
      - kind
      - status
      - error
      title: EndedJob
      type: object
    Estimate:
      properties:
        value:
          type: number
        low:
          description: The lower end of its 95% interval, by Student's t.
          type: number
        high:
          description: The upper end of that interval.
          type: number
        count:
          description: The number of values that it is the mean of.
          type: integer
      required:
      - value
      - low
      - high
      - count
      title: Estimate
      type: object
    Finding:
      description: One thing to know about a page.
      properties:
        code:
          description: A stable name for this kind of finding.
          type: string
        severity:
          enum:
          - error
          - warning
          - info
          type: string
        detail:
          description: What was found, and what to do about it.
          type: string
        page:
          description: From 1. A finding about the whole document is on page 1.
          type: integer
        box:
          anyOf:
          - maxItems: 4
            minItems: 4
            prefixItems:
            - type: number
            - type: number
            - type: number
            - type: number
            type: array
          - type: 'null'
          description: Left, bottom, right and top of all the places, in points on the unrotated page; or null.
        boxes:
          default: []
          description: The separate places within `box`. Neighbours are merged, to at most 12.
          items:
            maxItems: 4
            minItems: 4
            prefixItems:
            - type: number
            - type: number
            - type: number
            - type: number
            type: array
          type: array
        value:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: The number that was measured, or null.
        limit:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Its threshold, or null.
        unit:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: The unit of both, such as `mm`, `pt` or `ppi`.
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: The font or the ink that it is about, or null.
        fixed:
          default: false
          description: Whether the delivered file no longer has the fault. Then it does not count, unless the mending
            is something to approve.
          type: boolean
        fix:
          anyOf:
          - additionalProperties: true
            type: object
          - type: 'null'
          default: null
          description: The options that mend it, to send on top of the job's own. Null if none does.
      required:
      - code
      - severity
      - detail
      - page
      - box
      title: Finding
      type: object
    FusionJob:
      description: A job made by `POST /v1/fusion`.
      properties:
        id:
          type: string
        kind:
          const: fusion
          type: string
        status:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        progress:
          $ref: '#/components/schemas/JobProgress'
        waiting:
          anyOf:
          - $ref: '#/components/schemas/Waiting'
          - type: 'null'
          description: Why the job waits; null unless it is `queued`.
        priority:
          enum:
          - normal
          - high
          - low
          type: string
        created_at:
          format: date-time
          type: string
        started_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When a worker last took the job.
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        expires_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When the job and its files go; null until it has ended.
        preset:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `preset`.
        label:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `label`.
        webhook:
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
          description: The webhook's state; null unless one was asked for.
        profile:
          anyOf:
          - $ref: '#/components/schemas/Target'
          - type: 'null'
          description: The target profile; null for a job without one.
        options:
          $ref: '#/components/schemas/FusionJobOptions'
          description: The options, with every default filled in.
        result:
          anyOf:
          - $ref: '#/components/schemas/FusionResult'
          - type: 'null'
          description: Null until the job has succeeded.
        artifacts:
          additionalProperties:
            $ref: '#/components/schemas/Artifact'
          description: The files by name; empty until the job succeeds.
          type: object
        warnings:
          description: What a person should know before the file is printed.
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why the job failed; null unless it has.
      required:
      - id
      - kind
      - status
      - progress
      - waiting
      - priority
      - created_at
      - started_at
      - finished_at
      - expires_at
      - preset
      - label
      - webhook
      - profile
      - options
      - result
      - artifacts
      - warnings
      - error
      title: FusionJob
      type: object
    FusionJobOptions:
      additionalProperties: false
      description: Options of a fusion. Any may be left out.
      properties:
        preview_size:
          description: 'The maximum length of the long side of the proof and the maps, in pixels. Default: `2048`.'
          maximum: 16384
          minimum: 64
          type: integer
          x-default: 2048
        full_size:
          description: 'Make the proof and the maps as large as the picture. Default: `false`.'
          type: boolean
          x-default: false
        recovery_gain:
          description: 'Fraction of the lost detail that `hpminde` and `sgck` add back; 0 for none. Default: `1.0`.'
          maximum: 2
          minimum: 0
          type: number
          x-default: 1.0
          x-group: papers
        recovery_sigma_space:
          description: 'Reach of contrast recovery, as a fraction of the diagonal. Default: `0.04`.'
          maximum: 1
          minimum: 0.02
          type: number
          x-default: 0.04
          x-group: papers
        recovery_sigma_colour:
          description: 'The colour difference (ΔE) that contrast recovery takes for an edge. Default: `20.0`.'
          maximum: 200
          minimum: 10
          type: number
          x-default: 20.0
          x-group: papers
        sgck_knee:
          description: 'Fraction of the gamut''s radius that `sgck` leaves uncompressed. Default: `0.9`.'
          maximum: 1
          minimum: 0
          type: number
          x-default: 0.9
          x-group: papers
        multiscale_sigma_angle:
          description: 'The difference in colour direction (degrees) that `multiscale` takes for an edge. Default:
            `9.0`.'
          maximum: 30
          minimum: 1
          type: number
          x-default: 9.0
          x-group: papers
        split_sigma:
          description: 'Blur of `frequency_split`, as a fraction of the diagonal. Default: `0.01`.'
          maximum: 0.2
          minimum: 0.001
          type: number
          x-default: 0.01
          x-group: papers
        shadow_slope:
          description: 'The fraction of their contrast that the deepest shadows keep in `open_shadows`, `fitted`
            and `hue_shift`; a deep black keeps more. More opens them further, and lightens the picture. Default:
            `0.14`.'
          maximum: 1
          minimum: 0
          type: number
          x-default: 0.14
          x-group: papers
        window:
          description: 'Side of the SSIM window in pixels; odd. Default: `9`.'
          maximum: 63
          minimum: 3
          type: integer
          x-default: 9
          x-group: papers
        c1:
          description: 'The stabilising constant of SSIM''s lightness term. Default: `1.0`.'
          maximum: 1000
          minimum: 0.01
          type: number
          x-default: 1.0
          x-group: papers
        c2:
          description: 'The stabilising constant of SSIM''s contrast and structure term. Default: `9.0`.'
          maximum: 1000
          minimum: 0.1
          type: number
          x-default: 9.0
          x-group: papers
        c3:
          description: 'Weight of the squared hue difference in IPT. Default: `0.05`.'
          maximum: 10
          minimum: 0
          type: number
          x-default: 0.05
          x-group: papers
        preset:
          description: '`standard` is our best conversion. `consistent` gives a colour the same inks in every picture.
            `paper` is the method of Zolliker, Barańczuk and Giesen (2011); its `frequency_split` is our reading
            of the paper''s outline. Default: `"standard"`.'
          enum:
          - standard
          - consistent
          - paper
          type: string
          x-default: standard
        effort:
          description: Steps of refinement after the fusion; 0 for none, and by default the preset's. It runs at
            a megapixel or less, and keeps the fusion's hues.
          maximum: 200
          minimum: 0
          type: integer
        method:
          description: 'How to combine: smoothed weights, one winner for each segment, one for the whole picture,
            or one for each pixel (which leaves visible seams). Default: `"bilateral"`.'
          enum:
          - bilateral
          - segmentation
          - best_single
          - argmax
          type: string
          x-default: bilateral
          x-group: papers
        algorithms:
          description: The candidates; by default the preset's.
          items:
            enum:
            - hpminde
            - sgck
            - multiscale
            - frequency_split
            - open_shadows
            - fitted
            - hue_shift
            - icc_perceptual
            - icc_relative_bpc
            type: string
          minItems: 1
          type: array
        similarity:
          description: 'What judges the candidates: SSIM+ alone, or `appearance`, which also sees broad shading
            and a colour losing its identity. By default the preset''s.'
          enum:
          - appearance
          - ssim_plus
          type: string
          x-group: papers
        sigma_space:
          description: σs of the weights' bilateral filter, as a fraction of the diagonal. A colour map needs 1.
          maximum: 1
          minimum: 0.02
          type: number
          x-group: papers
        sigma_colour:
          description: σc of the weights' bilateral filter, in ΔE.
          maximum: 200
          minimum: 10
          type: number
          x-group: papers
        weight_gain:
          description: 'gc: how hard the smoothed weights are pushed toward 0 and 1.'
          maximum: 10
          minimum: 0.1
          type: number
          x-group: papers
        segment_sigma:
          description: 'Blur before segmentation, in pixels. Default: `0.5`.'
          maximum: 10
          minimum: 0
          type: number
          x-default: 0.5
          x-group: papers
        segment_scale:
          description: 'k of the segmentation; larger gives larger segments. Default: `500.0`.'
          maximum: 100000
          minimum: 1
          type: number
          x-default: 500.0
          x-group: papers
        segment_min_size:
          description: 'The smallest segment, in pixels. Default: `1000`.'
          maximum: 10000000
          minimum: 1
          type: integer
          x-default: 1000
          x-group: papers
        ink_limit:
          anyOf:
          - maximum: 400
            minimum: 120
            type: number
          - type: 'null'
          description: The most total ink on any pixel or colour, in percent. CMYK only; by default the profile's
            own.
          x-default: null
        ink_saving:
          description: 'Replace coloured ink by black, at the same colour: from 0 (none) to 1. CMYK only. Default:
            `0`.'
          maximum: 1
          minimum: 0
          type: number
          x-default: 0
        clean_yellow:
          description: 'Print pure yellow and its tints with yellow ink alone. CMYK only. Default: `false`.'
          type: boolean
          x-default: false
        greyscale:
          description: 'Print with the target''s black ink alone: one channel, with a grey profile for that ink.
            Default: `false`.'
          type: boolean
          x-default: false
        bit_depth:
          anyOf:
          - enum:
            - 8
            - 16
            type: integer
          - type: 'null'
          description: Bits for each channel of the press file; by default 16 if the source has more than 8.
          x-default: null
        dither:
          description: 'Round at random, so that smooth shading does not band. White and solids stay clean. Default:
            `true`.'
          type: boolean
          x-default: true
        k_only:
          description: 'Print with black ink alone: `black` for black type and lines, `greys` for all neutral artwork
            and grey pictures too. Colour photographs keep their rich black. CMYK only. Default: `"none"`.'
          enum:
          - none
          - black
          - greys
          type: string
          x-default: none
        clean_white:
          description: 'A background within this ΔE of white gets no ink; 3 suits most product shots and scans.
            Highlights inside the subject keep their shading. Default: `0`.'
          maximum: 15
          minimum: 0
          type: number
          x-default: 0
        min_dot:
          description: 'No plate holds a dot between 0 and this, in percent. Lighter tones are kept by scattering
            dots of this size. Not for RGB printers. Default: `0`.'
          maximum: 20
          minimum: 0
          type: number
          x-default: 0
        keep_pure_inks:
          description: 'For a CMYK source in another profile: keep the numbers of K-only areas, of solid K, and
            of solids of one or two inks. CMYK only. Default: `false`.'
          type: boolean
          x-default: false
        page:
          anyOf:
          - minimum: 1
            type: integer
          - type: 'null'
          description: The page or frame to read, from 1. By default the first, with a warning if there are more.
          x-default: null
        source_profile:
          anyOf:
          - enum:
            - srgb
            - linear_srgb
            - adobe_rgb
            - display_p3
            - rec2020
            - prophoto
            - eci_rgb_v2
            - fogra39
            - fogra29
            - fogra30
            - gracol
            - swop
            - newsprint
            type: string
          - type: 'null'
          description: 'The colour space that the pixels are in, whatever the file says: an RGB space, or a built-in
            press for CMYK.'
          x-default: null
        output_format:
          description: '`print.tif` is always written. `jpeg` adds `print.jpg`, and `png` adds `print.png` (not
            for CMYK). Default: `"tiff"`.'
          enum:
          - tiff
          - jpeg
          - png
          type: string
          x-default: tiff
        tiff_compression:
          description: 'Compression of `print.tif`. All are lossless; some labs and RIPs refuse `deflate`. Default:
            `"deflate"`.'
          enum:
          - deflate
          - lzw
          - none
          type: string
          x-default: deflate
        jpeg_quality:
          description: 'Quality of `print.jpg`. Default: `95`.'
          maximum: 100
          minimum: 1
          type: integer
          x-default: 95
        dpi:
          anyOf:
          - maximum: 30000
            minimum: 1
            type: number
          - type: 'null'
          description: The resolution to state, in pixels per inch; by default the source's. Pixels are never resampled,
            and oblong ones keep their proportions.
          x-default: null
        distance_m:
          description: 'The viewing distance in metres, for `s_cielab` and `icam`. Default: `0.5`.'
          maximum: 100
          minimum: 0.05
          type: number
          x-default: 0.5
        delta_lc_weight:
          description: 'The weight of `delta_lc` in `delta_e_lc`. Default: `120.0`.'
          maximum: 10000
          minimum: 0
          type: number
          x-default: 120.0
          x-group: papers
        icam_adaptation:
          description: 'With `local`, the viewer of `icam` adapts to each picture''s own surroundings, which forgives
            most of a broad cast. With `none`, the viewer stays adapted to the paper''s white. Default: `"none"`.'
          enum:
          - none
          - local
          type: string
          x-default: none
        metrics:
          description: Further metrics to score.
          items:
            enum:
            - ssim
            - ssim_plus
            - uiqi
            - mse
            - psnr
            - lmse
            - dwt
            - delta_e76
            - delta_e2000
            - delta_lc
            - delta_lc_17
            - delta_lc_33
            - delta_e_lc
            - s_cielab
            - icam
            - hue_angle
            - icid
            - saliency_difference
            type: string
          type: array
        limits:
          additionalProperties:
            $ref: '#/components/schemas/Limit'
          description: 'Limits that decide the verdict, as `{"delta_e2000": {"max": 3}}`. A name is a metric; a
            metric with `.min`, `.max` or a percentile such as `.p95`; `total_ink`, the highest in percent; `out_of_gamut`,
            a fraction from 0 to 1; or a figure of `defects` or `shift`, such as `defects.count` or `shift.cast`.'
          maxProperties: 200
          type: object
        recommended:
          anyOf:
          - enum:
            - conversion
            - copy
            type: string
          - type: 'null'
          description: Start from our limits for a `conversion` to a press, or for a `copy` that should look the
            same. `conversion` also raises `defect_delta_e`. What you give replaces ours of that name.
          x-default: null
        defect_delta_e:
          description: 'The error, in ΔE00, above which pixels make a defect. Default: `12.0`.'
          maximum: 100
          minimum: 1
          type: number
          x-default: 12.0
        defect_area:
          description: 'The fewest such pixels in one patch that make a defect. Default: `16`.'
          maximum: 1000000000
          minimum: 1
          type: integer
          x-default: 16
        transparency:
          description: '`flatten` lays a transparent picture on the paper. `keep` writes its alpha into the press
            file, for placing on a coloured page. Default: `"flatten"`.'
          enum:
          - flatten
          - keep
          type: string
          x-default: flatten
        previews:
          description: 'Make the proof and the maps. Default: `true`.'
          type: boolean
          x-default: true
        scores:
          description: 'Give `scores` and `baseline`. Without them, `metrics` and `limits` are still measured. Default:
            `true`.'
          type: boolean
          x-default: true
        proof_paper:
          description: 'Show the paper''s own tint and lightness in the proof. Default: `false`.'
          type: boolean
          x-default: false
        original_preview:
          description: 'Also make `original.png`: the picture as it was read, in sRGB, at the proof''s size. Default:
            `false`.'
          type: boolean
          x-default: false
        plates:
          description: 'Also make `plate_<n>.png` for each channel of the press file, from 1, at the proof''s size.
            Black is solid ink. Reduced plates show the pixel of each block that has the most ink. Default: `false`.'
          type: boolean
          x-default: false
      title: FusionJobOptions
      type: object
    FusionResult:
      description: How close the press file is to the original, and what each candidate contributed.
      properties:
        verdict:
          anyOf:
          - enum:
            - pass
            - fail
            type: string
          - type: 'null'
          default: null
          description: 'Whether every limit was met; null if no `limits` were given. A defect may have been found
            all the same: `outcome` tells.'
        outcome:
          anyOf:
          - enum:
            - ready
            - needs_approval
            - rejected
            type: string
          - type: 'null'
          default: null
          description: '`rejected` if the verdict is `fail`; else `needs_approval` if a defect was found; else `ready`,
            or null if no `limits` were given.'
        broken_limits:
          default: []
          description: Why the verdict is `fail`.
          items:
            $ref: '#/components/schemas/BrokenLimit'
          type: array
        statistics:
          additionalProperties:
            $ref: '#/components/schemas/Statistics'
          default: {}
          description: The statistics of each metric in `metrics` or `limits`.
          type: object
        defects:
          anyOf:
          - $ref: '#/components/schemas/Defects'
          - type: 'null'
          default: null
          description: Local faults. Null unless `diagnose` is on, or a limit needs it.
        shift:
          anyOf:
          - $ref: '#/components/schemas/Shift'
          - type: 'null'
          default: null
          description: The overall cast and tone. Null unless `diagnose` is on, or a limit needs it.
        scores:
          additionalProperties:
            type: number
          description: The delivered values against the original, by metric.
          type: object
        baseline:
          additionalProperties:
            additionalProperties:
              type: number
            type: object
          description: 'The same scores for plain ICC conversion: `icc_perceptual` and `icc_relative_bpc`.'
          type: object
        ink:
          anyOf:
          - $ref: '#/components/schemas/InkReport'
          - type: 'null'
          description: Ink coverage; null for an RGB printer.
        out_of_gamut:
          description: Share of the original's pixels that the press cannot print.
          type: number
        unprintable:
          default: []
          description: Up to five groups of those pixels, the largest first.
          items:
            $ref: '#/components/schemas/UnprintableColour'
          type: array
        source:
          $ref: '#/components/schemas/SourceReport'
          description: The picture as it was read.
        candidates:
          additionalProperties:
            $ref: '#/components/schemas/CandidateReport'
          description: Each candidate, in the order of `index.png`.
          type: object
      required:
      - scores
      - baseline
      - ink
      - out_of_gamut
      - source
      - candidates
      title: FusionResult
      type: object
    Health:
      properties:
        status:
          description: Always `ok`.
          type: string
        version:
          description: The version of gamutfusion.
          type: string
      required:
      - status
      - version
      title: Health
      type: object
    Individualised:
      properties:
        weight:
          description: 'α: the weight of an image''s own scale in its mix with the common one.'
          type: number
        hit_rate:
          $ref: '#/components/schemas/Rate'
          description: The hit rate on choices that fitted neither scales nor weight.
        scales:
          additionalProperties:
            additionalProperties:
              type: number
            type: object
          description: The mixed values, by image and stimulus.
          type: object
        curve:
          default: []
          description: The hit rates at each α (Barańczuk's Fig. 2).
          items:
            $ref: '#/components/schemas/MixtureRates'
          type: array
      required:
      - weight
      - hit_rate
      - scales
      title: Individualised
      type: object
    InkReport:
      description: Measured on every pixel of the delivered values. An RGB printer's driver sets its own ink.
      properties:
        limit:
          description: The total ink limit that was applied, in percent.
          type: number
        max:
          description: The highest total ink on any pixel, in percent.
          type: number
        mean:
          description: Mean total ink, in percent.
          type: number
        plates:
          additionalProperties:
            $ref: '#/components/schemas/PlateReport'
          description: Coverage of `cyan`, `magenta`, `yellow` and `black`; for one ink, of `black` alone.
          type: object
        saved:
          anyOf:
          - $ref: '#/components/schemas/InkSaved'
          - type: 'null'
          default: null
          description: Null unless `ink_saving` is set.
      required:
      - limit
      - max
      - mean
      - plates
      title: InkReport
      type: object
    InkSaved:
      description: What `ink_saving` saved, against the same print without it.
      properties:
        percent:
          description: The ink saved, as a percentage of all the ink there was.
          type: number
        plates:
          additionalProperties:
            type: number
          description: How far each plate's mean coverage fell, in percentage points. Black's is negative.
          type: object
      required:
      - percent
      - plates
      title: InkSaved
      type: object
    Job:
      description: A job of any kind.
      discriminator:
        mapping:
          assessment: '#/components/schemas/AssessmentJob'
          blend: '#/components/schemas/BlendJob'
          colours: '#/components/schemas/ColoursJob'
          fusion: '#/components/schemas/FusionJob'
          link: '#/components/schemas/LinkJob'
          mapping: '#/components/schemas/MappingJob'
          pdf: '#/components/schemas/PdfJob'
          preflight: '#/components/schemas/PreflightJob'
          similarity: '#/components/schemas/SimilarityJob'
          study: '#/components/schemas/StudyJob'
          visibility: '#/components/schemas/VisibilityJob'
        propertyName: kind
      oneOf:
      - $ref: '#/components/schemas/FusionJob'
      - $ref: '#/components/schemas/MappingJob'
      - $ref: '#/components/schemas/ColoursJob'
      - $ref: '#/components/schemas/LinkJob'
      - $ref: '#/components/schemas/PdfJob'
      - $ref: '#/components/schemas/PreflightJob'
      - $ref: '#/components/schemas/SimilarityJob'
      - $ref: '#/components/schemas/AssessmentJob'
      - $ref: '#/components/schemas/BlendJob'
      - $ref: '#/components/schemas/VisibilityJob'
      - $ref: '#/components/schemas/StudyJob'
      title: Job
    JobEvent:
      description: What a webhook carries. `GET /v1/jobs/{id}` gives the result and the files.
      properties:
        type:
          enum:
          - job.succeeded
          - job.failed
          - job.cancelled
          type: string
        timestamp:
          description: When the job ended.
          format: date-time
          type: string
        data:
          $ref: '#/components/schemas/EndedJob'
      required:
      - type
      - timestamp
      - data
      title: JobEvent
      type: object
    JobList:
      properties:
        jobs:
          description: The jobs, newest first.
          items:
            $ref: '#/components/schemas/Job'
          type: array
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          description: Send it as `cursor` for older jobs; null on the last page.
      required:
      - jobs
      - next_cursor
      title: JobList
      type: object
    JobProgress:
      properties:
        stage:
          description: What the job is doing, for people to read. Names may change.
          type: string
        fraction:
          description: The fraction of the work that is done.
          maximum: 1
          minimum: 0
          type: number
      required:
      - stage
      - fraction
      title: JobProgress
      type: object
    Limit:
      additionalProperties: false
      description: A value passes if it is no less than `min` and no more than `max`.
      properties:
        min:
          anyOf:
          - type: number
          - type: 'null'
          description: The lowest value that passes.
          x-default: null
        max:
          anyOf:
          - type: number
          - type: 'null'
          description: The highest value that passes.
          x-default: null
      title: Limit
      type: object
    LinkJob:
      description: A job made by `POST /v1/link`.
      properties:
        id:
          type: string
        kind:
          const: link
          type: string
        status:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        progress:
          $ref: '#/components/schemas/JobProgress'
        waiting:
          anyOf:
          - $ref: '#/components/schemas/Waiting'
          - type: 'null'
          description: Why the job waits; null unless it is `queued`.
        priority:
          enum:
          - normal
          - high
          - low
          type: string
        created_at:
          format: date-time
          type: string
        started_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When a worker last took the job.
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        expires_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When the job and its files go; null until it has ended.
        preset:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `preset`.
        label:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `label`.
        webhook:
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
          description: The webhook's state; null unless one was asked for.
        profile:
          anyOf:
          - $ref: '#/components/schemas/Target'
          - type: 'null'
          description: The target profile; null for a job without one.
        options:
          $ref: '#/components/schemas/LinkJobOptions'
          description: The options, with every default filled in.
        result:
          anyOf:
          - $ref: '#/components/schemas/LinkResult'
          - type: 'null'
          description: Null until the job has succeeded.
        artifacts:
          additionalProperties:
            $ref: '#/components/schemas/Artifact'
          description: The files by name; empty until the job succeeds.
          type: object
        warnings:
          description: What a person should know before the file is printed.
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why the job failed; null unless it has.
      required:
      - id
      - kind
      - status
      - progress
      - waiting
      - priority
      - created_at
      - started_at
      - finished_at
      - expires_at
      - preset
      - label
      - webhook
      - profile
      - options
      - result
      - artifacts
      - warnings
      - error
      title: LinkJob
      type: object
    LinkJobOptions:
      additionalProperties: false
      description: Options of a device link. Any may be left out.
      properties:
        ink_limit:
          anyOf:
          - maximum: 400
            minimum: 120
            type: number
          - type: 'null'
          description: The most total ink on any pixel or colour, in percent. CMYK only; by default the profile's
            own.
          x-default: null
        ink_saving:
          description: 'Replace coloured ink by black, at the same colour: from 0 (none) to 1. CMYK only. Default:
            `0`.'
          maximum: 1
          minimum: 0
          type: number
          x-default: 0
        clean_yellow:
          description: 'Print pure yellow and its tints with yellow ink alone. CMYK only. Default: `false`.'
          type: boolean
          x-default: false
        greyscale:
          description: 'Print with the target''s black ink alone: one channel, with a grey profile for that ink.
            Default: `false`.'
          type: boolean
          x-default: false
        source_profile:
          anyOf:
          - enum:
            - srgb
            - linear_srgb
            - adobe_rgb
            - display_p3
            - rec2020
            - prophoto
            - eci_rgb_v2
            - fogra39
            - fogra29
            - fogra30
            - gracol
            - swop
            - newsprint
            type: string
          - type: 'null'
          description: 'What the link converts from: an RGB space, or a built-in press for CMYK. By default sRGB.'
          x-default: null
        keep_pure_inks:
          description: 'For a CMYK source: keep the numbers of K alone, of solid K, and of solids of one or two
            inks. CMYK only. Default: `false`.'
          type: boolean
          x-default: false
      title: LinkJobOptions
      type: object
    LinkResult:
      description: What the link takes and gives.
      properties:
        source_name:
          description: The colour space that the link converts from.
          type: string
        source_space:
          description: The channels that the link takes.
          enum:
          - rgb
          - cmyk
          type: string
        target_space:
          description: The channels that the link gives.
          enum:
          - cmyk
          - rgb
          - gray
          type: string
        grid_points:
          description: The nodes of its table along each input channel.
          type: integer
        images:
          description: How many sample pictures it was fitted to.
          type: integer
        max_ink:
          anyOf:
          - type: number
          - type: 'null'
          description: The highest total ink that it gives; null for an RGB printer.
      required:
      - source_name
      - source_space
      - target_space
      - grid_points
      - images
      - max_ink
      title: LinkResult
      type: object
    Loss:
      description: How far the simulated picture is from the original, in ΔE*ab.
      properties:
        mean:
          description: The mean change of a pixel.
          type: number
        max:
          description: The largest change of a pixel.
          type: number
        share:
          description: The fraction of the pixels that changed by more than 2.3.
          type: number
      required:
      - mean
      - max
      - share
      title: Loss
      type: object
    MapScale:
      description: 'How to read a grey map: its values run evenly from `black` to `white`.'
      properties:
        black:
          description: The value that a pixel of 0 stands for.
          type: number
        white:
          description: The value that a pixel of 255 stands for.
          type: number
      required:
      - black
      - white
      title: MapScale
      type: object
    MappingJob:
      description: A job made by `POST /v1/mapping`.
      properties:
        id:
          type: string
        kind:
          const: mapping
          type: string
        status:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        progress:
          $ref: '#/components/schemas/JobProgress'
        waiting:
          anyOf:
          - $ref: '#/components/schemas/Waiting'
          - type: 'null'
          description: Why the job waits; null unless it is `queued`.
        priority:
          enum:
          - normal
          - high
          - low
          type: string
        created_at:
          format: date-time
          type: string
        started_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When a worker last took the job.
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        expires_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When the job and its files go; null until it has ended.
        preset:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `preset`.
        label:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `label`.
        webhook:
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
          description: The webhook's state; null unless one was asked for.
        profile:
          anyOf:
          - $ref: '#/components/schemas/Target'
          - type: 'null'
          description: The target profile; null for a job without one.
        options:
          $ref: '#/components/schemas/MappingJobOptions'
          description: The options, with every default filled in.
        result:
          anyOf:
          - $ref: '#/components/schemas/MappingResult'
          - type: 'null'
          description: Null until the job has succeeded.
        artifacts:
          additionalProperties:
            $ref: '#/components/schemas/Artifact'
          description: The files by name; empty until the job succeeds.
          type: object
        warnings:
          description: What a person should know before the file is printed.
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why the job failed; null unless it has.
      required:
      - id
      - kind
      - status
      - progress
      - waiting
      - priority
      - created_at
      - started_at
      - finished_at
      - expires_at
      - preset
      - label
      - webhook
      - profile
      - options
      - result
      - artifacts
      - warnings
      - error
      title: MappingJob
      type: object
    MappingJobOptions:
      additionalProperties: false
      description: Options of a mapping. Any may be left out.
      properties:
        recovery_gain:
          description: 'Fraction of the lost detail that `hpminde` and `sgck` add back; 0 for none. Default: `1.0`.'
          maximum: 2
          minimum: 0
          type: number
          x-default: 1.0
          x-group: papers
        recovery_sigma_space:
          description: 'Reach of contrast recovery, as a fraction of the diagonal. Default: `0.04`.'
          maximum: 1
          minimum: 0.02
          type: number
          x-default: 0.04
          x-group: papers
        recovery_sigma_colour:
          description: 'The colour difference (ΔE) that contrast recovery takes for an edge. Default: `20.0`.'
          maximum: 200
          minimum: 10
          type: number
          x-default: 20.0
          x-group: papers
        sgck_knee:
          description: 'Fraction of the gamut''s radius that `sgck` leaves uncompressed. Default: `0.9`.'
          maximum: 1
          minimum: 0
          type: number
          x-default: 0.9
          x-group: papers
        multiscale_sigma_angle:
          description: 'The difference in colour direction (degrees) that `multiscale` takes for an edge. Default:
            `9.0`.'
          maximum: 30
          minimum: 1
          type: number
          x-default: 9.0
          x-group: papers
        split_sigma:
          description: 'Blur of `frequency_split`, as a fraction of the diagonal. Default: `0.01`.'
          maximum: 0.2
          minimum: 0.001
          type: number
          x-default: 0.01
          x-group: papers
        shadow_slope:
          description: 'The fraction of their contrast that the deepest shadows keep in `open_shadows`, `fitted`
            and `hue_shift`; a deep black keeps more. More opens them further, and lightens the picture. Default:
            `0.14`.'
          maximum: 1
          minimum: 0
          type: number
          x-default: 0.14
          x-group: papers
        preview_size:
          description: 'The maximum length of the long side of the proof and the maps, in pixels. Default: `2048`.'
          maximum: 16384
          minimum: 64
          type: integer
          x-default: 2048
        full_size:
          description: 'Make the proof and the maps as large as the picture. Default: `false`.'
          type: boolean
          x-default: false
        ink_limit:
          anyOf:
          - maximum: 400
            minimum: 120
            type: number
          - type: 'null'
          description: The most total ink on any pixel or colour, in percent. CMYK only; by default the profile's
            own.
          x-default: null
        ink_saving:
          description: 'Replace coloured ink by black, at the same colour: from 0 (none) to 1. CMYK only. Default:
            `0`.'
          maximum: 1
          minimum: 0
          type: number
          x-default: 0
        clean_yellow:
          description: 'Print pure yellow and its tints with yellow ink alone. CMYK only. Default: `false`.'
          type: boolean
          x-default: false
        greyscale:
          description: 'Print with the target''s black ink alone: one channel, with a grey profile for that ink.
            Default: `false`.'
          type: boolean
          x-default: false
        bit_depth:
          anyOf:
          - enum:
            - 8
            - 16
            type: integer
          - type: 'null'
          description: Bits for each channel of the press file; by default 16 if the source has more than 8.
          x-default: null
        dither:
          description: 'Round at random, so that smooth shading does not band. White and solids stay clean. Default:
            `true`.'
          type: boolean
          x-default: true
        k_only:
          description: 'Print with black ink alone: `black` for black type and lines, `greys` for all neutral artwork
            and grey pictures too. Colour photographs keep their rich black. CMYK only. Default: `"none"`.'
          enum:
          - none
          - black
          - greys
          type: string
          x-default: none
        clean_white:
          description: 'A background within this ΔE of white gets no ink; 3 suits most product shots and scans.
            Highlights inside the subject keep their shading. Default: `0`.'
          maximum: 15
          minimum: 0
          type: number
          x-default: 0
        min_dot:
          description: 'No plate holds a dot between 0 and this, in percent. Lighter tones are kept by scattering
            dots of this size. Not for RGB printers. Default: `0`.'
          maximum: 20
          minimum: 0
          type: number
          x-default: 0
        keep_pure_inks:
          description: 'For a CMYK source in another profile: keep the numbers of K-only areas, of solid K, and
            of solids of one or two inks. CMYK only. Default: `false`.'
          type: boolean
          x-default: false
        page:
          anyOf:
          - minimum: 1
            type: integer
          - type: 'null'
          description: The page or frame to read, from 1. By default the first, with a warning if there are more.
          x-default: null
        source_profile:
          anyOf:
          - enum:
            - srgb
            - linear_srgb
            - adobe_rgb
            - display_p3
            - rec2020
            - prophoto
            - eci_rgb_v2
            - fogra39
            - fogra29
            - fogra30
            - gracol
            - swop
            - newsprint
            type: string
          - type: 'null'
          description: 'The colour space that the pixels are in, whatever the file says: an RGB space, or a built-in
            press for CMYK.'
          x-default: null
        output_format:
          description: '`print.tif` is always written. `jpeg` adds `print.jpg`, and `png` adds `print.png` (not
            for CMYK). Default: `"tiff"`.'
          enum:
          - tiff
          - jpeg
          - png
          type: string
          x-default: tiff
        tiff_compression:
          description: 'Compression of `print.tif`. All are lossless; some labs and RIPs refuse `deflate`. Default:
            `"deflate"`.'
          enum:
          - deflate
          - lzw
          - none
          type: string
          x-default: deflate
        jpeg_quality:
          description: 'Quality of `print.jpg`. Default: `95`.'
          maximum: 100
          minimum: 1
          type: integer
          x-default: 95
        dpi:
          anyOf:
          - maximum: 30000
            minimum: 1
            type: number
          - type: 'null'
          description: The resolution to state, in pixels per inch; by default the source's. Pixels are never resampled,
            and oblong ones keep their proportions.
          x-default: null
        distance_m:
          description: 'The viewing distance in metres, for `s_cielab` and `icam`. Default: `0.5`.'
          maximum: 100
          minimum: 0.05
          type: number
          x-default: 0.5
        delta_lc_weight:
          description: 'The weight of `delta_lc` in `delta_e_lc`. Default: `120.0`.'
          maximum: 10000
          minimum: 0
          type: number
          x-default: 120.0
          x-group: papers
        icam_adaptation:
          description: 'With `local`, the viewer of `icam` adapts to each picture''s own surroundings, which forgives
            most of a broad cast. With `none`, the viewer stays adapted to the paper''s white. Default: `"none"`.'
          enum:
          - none
          - local
          type: string
          x-default: none
        metrics:
          description: Further metrics to score.
          items:
            enum:
            - ssim
            - ssim_plus
            - uiqi
            - mse
            - psnr
            - lmse
            - dwt
            - delta_e76
            - delta_e2000
            - delta_lc
            - delta_lc_17
            - delta_lc_33
            - delta_e_lc
            - s_cielab
            - icam
            - hue_angle
            - icid
            - saliency_difference
            type: string
          type: array
        limits:
          additionalProperties:
            $ref: '#/components/schemas/Limit'
          description: 'Limits that decide the verdict, as `{"delta_e2000": {"max": 3}}`. A name is a metric; a
            metric with `.min`, `.max` or a percentile such as `.p95`; `total_ink`, the highest in percent; `out_of_gamut`,
            a fraction from 0 to 1; or a figure of `defects` or `shift`, such as `defects.count` or `shift.cast`.'
          maxProperties: 200
          type: object
        recommended:
          anyOf:
          - enum:
            - conversion
            - copy
            type: string
          - type: 'null'
          description: Start from our limits for a `conversion` to a press, or for a `copy` that should look the
            same. `conversion` also raises `defect_delta_e`. What you give replaces ours of that name.
          x-default: null
        defect_delta_e:
          description: 'The error, in ΔE00, above which pixels make a defect. Default: `12.0`.'
          maximum: 100
          minimum: 1
          type: number
          x-default: 12.0
        defect_area:
          description: 'The fewest such pixels in one patch that make a defect. Default: `16`.'
          maximum: 1000000000
          minimum: 1
          type: integer
          x-default: 16
        transparency:
          description: '`flatten` lays a transparent picture on the paper. `keep` writes its alpha into the press
            file, for placing on a coloured page. Default: `"flatten"`.'
          enum:
          - flatten
          - keep
          type: string
          x-default: flatten
        previews:
          description: 'Make the proof and the maps. Default: `true`.'
          type: boolean
          x-default: true
        scores:
          description: 'Give `scores` and `baseline`. Without them, `metrics` and `limits` are still measured. Default:
            `true`.'
          type: boolean
          x-default: true
        proof_paper:
          description: 'Show the paper''s own tint and lightness in the proof. Default: `false`.'
          type: boolean
          x-default: false
        original_preview:
          description: 'Also make `original.png`: the picture as it was read, in sRGB, at the proof''s size. Default:
            `false`.'
          type: boolean
          x-default: false
        plates:
          description: 'Also make `plate_<n>.png` for each channel of the press file, from 1, at the proof''s size.
            Black is solid ink. Reduced plates show the pixel of each block that has the most ink. Default: `false`.'
          type: boolean
          x-default: false
        algorithm:
          description: 'The algorithm to map with. Default: `"hpminde"`.'
          enum:
          - hpminde
          - sgck
          - multiscale
          - frequency_split
          - open_shadows
          - fitted
          - hue_shift
          - icc_perceptual
          - icc_relative_bpc
          type: string
          x-default: hpminde
      title: MappingJobOptions
      type: object
    MappingResult:
      description: How close the press file is to the original.
      properties:
        verdict:
          anyOf:
          - enum:
            - pass
            - fail
            type: string
          - type: 'null'
          default: null
          description: 'Whether every limit was met; null if no `limits` were given. A defect may have been found
            all the same: `outcome` tells.'
        outcome:
          anyOf:
          - enum:
            - ready
            - needs_approval
            - rejected
            type: string
          - type: 'null'
          default: null
          description: '`rejected` if the verdict is `fail`; else `needs_approval` if a defect was found; else `ready`,
            or null if no `limits` were given.'
        broken_limits:
          default: []
          description: Why the verdict is `fail`.
          items:
            $ref: '#/components/schemas/BrokenLimit'
          type: array
        statistics:
          additionalProperties:
            $ref: '#/components/schemas/Statistics'
          default: {}
          description: The statistics of each metric in `metrics` or `limits`.
          type: object
        defects:
          anyOf:
          - $ref: '#/components/schemas/Defects'
          - type: 'null'
          default: null
          description: Local faults. Null unless `diagnose` is on, or a limit needs it.
        shift:
          anyOf:
          - $ref: '#/components/schemas/Shift'
          - type: 'null'
          default: null
          description: The overall cast and tone. Null unless `diagnose` is on, or a limit needs it.
        scores:
          additionalProperties:
            type: number
          description: The delivered values against the original, by metric.
          type: object
        baseline:
          additionalProperties:
            additionalProperties:
              type: number
            type: object
          description: 'The same scores for plain ICC conversion: `icc_perceptual` and `icc_relative_bpc`.'
          type: object
        ink:
          anyOf:
          - $ref: '#/components/schemas/InkReport'
          - type: 'null'
          description: Ink coverage; null for an RGB printer.
        out_of_gamut:
          description: Share of the original's pixels that the press cannot print.
          type: number
        unprintable:
          default: []
          description: Up to five groups of those pixels, the largest first.
          items:
            $ref: '#/components/schemas/UnprintableColour'
          type: array
        source:
          $ref: '#/components/schemas/SourceReport'
          description: The picture as it was read.
      required:
      - scores
      - baseline
      - ink
      - out_of_gamut
      - source
      title: MappingResult
      type: object
    Metric:
      properties:
        name:
          description: The metric's key in `result.scores`.
          type: string
        summary:
          type: string
        better:
          description: Which way a closer reproduction scores.
          enum:
          - higher
          - lower
          type: string
        low:
          anyOf:
          - type: number
          - type: 'null'
          description: The lowest possible score; null if there is none.
        high:
          anyOf:
          - type: number
          - type: 'null'
          description: The highest possible score; null if there is none.
        unit:
          type: string
        job:
          description: The kind of job that scores it. Conversions take the metrics of `assessment` too.
          enum:
          - assessment
          - blend
          type: string
        has_map:
          description: Whether it has a map, and with that percentiles.
          type: boolean
        source:
          description: Where it is published.
          type: string
      required:
      - name
      - summary
      - better
      - low
      - high
      - unit
      - job
      - has_map
      - source
      title: Metric
      type: object
    MetricFit:
      properties:
        better:
          description: Whether the higher or the lower score predicts the choice.
          enum:
          - higher
          - lower
          type: string
        hit_rate:
          anyOf:
          - $ref: '#/components/schemas/Rate'
          - type: 'null'
          description: The metric's hit rate; null if it could predict no choice.
        correlation:
          anyOf:
          - type: number
          - type: 'null'
          description: Pearson's r between the stimuli's mean scores and their scale values. Null with fewer than
            three stimuli, or if either is the same for all.
        r_squared:
          anyOf:
          - type: number
          - type: 'null'
          description: The square of `correlation`.
        by_image:
          additionalProperties:
            $ref: '#/components/schemas/Correlation'
          default: {}
          description: The correlation within each image (Pedersen 2008, Table 1).
          type: object
        pooled:
          anyOf:
          - $ref: '#/components/schemas/Correlation'
          - type: 'null'
          default: null
          description: The correlation over every stimulus of every image, with nothing averaged.
        mean_squared_distance:
          anyOf:
          - $ref: '#/components/schemas/Estimate'
          - type: 'null'
          default: null
          description: The mean squared distance of the scale values from their image's regression line on the metric,
            in z-scores² (Pedersen 2008, Fig. 14). Lower is better.
      required:
      - better
      - hit_rate
      - correlation
      - r_squared
      title: MetricFit
      type: object
    MetricList:
      properties:
        metrics:
          items:
            $ref: '#/components/schemas/Metric'
          type: array
      required:
      - metrics
      title: MetricList
      type: object
    MixtureRates:
      properties:
        weight:
          description: α, from 0 for the common scale to 1 for each image's own.
          type: number
        training:
          description: The hit rate on the choices that the scales were fitted to.
          type: number
        test:
          description: The hit rate on held-out choices.
          type: number
      required:
      - weight
      - training
      - test
      title: MixtureRates
      type: object
    Notice:
      description: Something that did not stop the work, but that a person should know.
      properties:
        code:
          description: A stable name for this kind of warning.
          type: string
        detail:
          description: What happened, and what to do about it.
          type: string
        fix:
          anyOf:
          - additionalProperties: true
            type: object
          - type: 'null'
          default: null
          description: The options that mend it, to send on top of the job's own. Null if none does, or if only
            you know the value.
      required:
      - code
      - detail
      title: Notice
      type: object
    PageFacts:
      description: A page's size and inks. What is measured is null if the page was past the limits on drawing.
      properties:
        trim_mm:
          description: The trimmed page's width and height, as it is shown.
          items:
            type: number
          type: array
        bleed_mm:
          description: 'How far the boxes reach past the trim: left, bottom, right, top.'
          items:
            type: number
          type: array
        inks:
          description: Cyan, Magenta, Yellow and Black, and then any spot inks.
          items:
            type: string
          type: array
        ink_colours:
          anyOf:
          - items:
              anyOf:
              - type: string
              - type: 'null'
            type: array
          - type: 'null'
          default: null
          description: How each of `inks` looks as a solid, as sRGB hex. A technical ink has null, since it is in
            neither the proof nor the totals.
        coverage:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: The mean of each of `inks` over the trimmed page, in percent.
        max_ink:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: The highest total ink within the bleed, in percent.
        is_colour:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          description: Whether any ink but black prints within the bleed.
      required:
      - trim_mm
      - bleed_mm
      - inks
      title: PageFacts
      type: object
    PageGeometry:
      description: How the pictures of a page lie on it, for drawing a finding's `box` over them.
      properties:
        box:
          description: Left, bottom, right and top of what the pictures show, in points on the unrotated page.
          maxItems: 4
          minItems: 4
          prefixItems:
          - type: number
          - type: number
          - type: number
          - type: number
          type: array
        rotation:
          description: 'How far that is turned clockwise in them: 0, 90, 180 or 270 degrees.'
          type: integer
        trim:
          anyOf:
          - maxItems: 4
            minItems: 4
            prefixItems:
            - type: number
            - type: number
            - type: number
            - type: number
            type: array
          - type: 'null'
          default: null
          description: Where the page is cut, in the same form as `box`.
        bleed:
          anyOf:
          - maxItems: 4
            minItems: 4
            prefixItems:
            - type: number
            - type: number
            - type: number
            - type: number
            type: array
          - type: 'null'
          default: null
          description: How far its bleed reaches, in the same form.
        safe:
          anyOf:
          - maxItems: 4
            minItems: 4
            prefixItems:
            - type: number
            - type: number
            - type: number
            - type: number
            type: array
          - type: 'null'
          default: null
          description: Where type must stay; null without `safe_margin` or `gutter`.
      required:
      - box
      - rotation
      title: PageGeometry
      type: object
    PdfJob:
      description: A job made by `POST /v1/pdf`.
      properties:
        id:
          type: string
        kind:
          const: pdf
          type: string
        status:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        progress:
          $ref: '#/components/schemas/JobProgress'
        waiting:
          anyOf:
          - $ref: '#/components/schemas/Waiting'
          - type: 'null'
          description: Why the job waits; null unless it is `queued`.
        priority:
          enum:
          - normal
          - high
          - low
          type: string
        created_at:
          format: date-time
          type: string
        started_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When a worker last took the job.
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        expires_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When the job and its files go; null until it has ended.
        preset:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `preset`.
        label:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `label`.
        webhook:
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
          description: The webhook's state; null unless one was asked for.
        profile:
          anyOf:
          - $ref: '#/components/schemas/Target'
          - type: 'null'
          description: The target profile; null for a job without one.
        options:
          $ref: '#/components/schemas/PdfJobOptions'
          description: The options, with every default filled in.
        result:
          anyOf:
          - $ref: '#/components/schemas/PdfResult'
          - type: 'null'
          description: Null until the job has succeeded.
        artifacts:
          additionalProperties:
            $ref: '#/components/schemas/Artifact'
          description: The files by name; empty until the job succeeds.
          type: object
        warnings:
          description: What a person should know before the file is printed.
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why the job failed; null unless it has.
      required:
      - id
      - kind
      - status
      - progress
      - waiting
      - priority
      - created_at
      - started_at
      - finished_at
      - expires_at
      - preset
      - label
      - webhook
      - profile
      - options
      - result
      - artifacts
      - warnings
      - error
      title: PdfJob
      type: object
    PdfJobOptions:
      additionalProperties: false
      description: Options of converting a PDF. Any may be left out.
      properties:
        trim_size:
          anyOf:
          - type: string
          - items:
              maximum: 100000
              minimum: 1
              type: number
            maxItems: 2
            minItems: 2
            type: array
          - type: 'null'
          description: 'The finished size, either way round: `[148, 210]` in mm, or a name such as `A5`, `Letter`
            or `6 x 9 in`. A page may be 1 mm off.'
          x-default: null
        bleed:
          anyOf:
          - maximum: 50
            minimum: 0
            type: number
          - type: 'null'
          description: The bleed that the product needs on each side, in mm.
          x-default: null
        spine_bleed:
          description: 'Whether bleed is needed at the spine too. A book is bound on the left. Default: `true`.'
          type: boolean
          x-default: true
        safe_margin:
          anyOf:
          - maximum: 500
            minimum: 0
            type: number
          - type: 'null'
          description: How far type and codes must stay inside the trim, in mm.
          x-default: null
        gutter:
          anyOf:
          - maximum: 500
            minimum: 0
            type: number
          - type: 'null'
          description: The safe margin at the spine, in mm.
          x-default: null
        min_pages:
          anyOf:
          - maximum: 100000
            minimum: 1
            type: integer
          - type: 'null'
          description: The fewest pages.
          x-default: null
        max_pages:
          anyOf:
          - maximum: 100000
            minimum: 1
            type: integer
          - type: 'null'
          description: The most pages.
          x-default: null
        page_multiple:
          anyOf:
          - maximum: 128
            minimum: 1
            type: integer
          - type: 'null'
          description: The count of pages must be a multiple of this.
          x-default: null
        distance_m:
          anyOf:
          - maximum: 10000
            minimum: 0.05
            type: number
          - type: 'null'
          description: The viewing distance in metres, from which `min_resolution` follows unless it is set.
          x-default: null
        min_resolution:
          anyOf:
          - maximum: 4800
            minimum: 0
            type: number
          - type: 'null'
          description: The least pixels per inch of an image, as it is placed. Unless it is set, an image below
            150 is only a warning.
          x-default: null
        min_type_size:
          anyOf:
          - maximum: 100
            minimum: 0
            type: number
          - type: 'null'
          description: The smallest type, in points. By default it is 5.
          x-default: null
        min_line_width:
          anyOf:
          - maximum: 10
            minimum: 0
            type: number
          - type: 'null'
          description: The thinnest line, in points. By default it is 0.25.
          x-default: null
        min_bleed:
          anyOf:
          - maximum: 50
            minimum: 0
            type: number
          - type: 'null'
          description: The least bleed where ink reaches the edge, in mm. `bleed` replaces it. By default it is
            3.
          x-default: null
        max_gamut_distance:
          anyOf:
          - maximum: 200
            minimum: 0
            type: number
          - type: 'null'
          description: How far a colour may lie outside the target's gamut, in ΔE. Unless it is set, this is not
            checked.
          x-default: null
        fail_on:
          description: 'The mildest severity that makes the verdict `fail`. Default: `"error"`.'
          enum:
          - error
          - warning
          type: string
          x-default: error
        severities:
          additionalProperties:
            enum:
            - error
            - warning
            - info
            - ignore
            type: string
          description: 'The severity of findings, by their code. Default: `{}`.'
          type: object
          x-default: {}
        report:
          description: 'Also make `report.pdf`, for the customer. Default: `false`.'
          type: boolean
          x-default: false
        source_profile:
          anyOf:
          - enum:
            - srgb
            - linear_srgb
            - adobe_rgb
            - display_p3
            - rec2020
            - prophoto
            - eci_rgb_v2
            - fogra39
            - fogra29
            - fogra30
            - gracol
            - swop
            - newsprint
            type: string
          - type: 'null'
          description: 'What the document''s untagged colour is in: an RGB space, or a built-in press for CMYK.
            By default that is its output intent, or else sRGB and the target.'
          x-default: null
        rich_black_size:
          description: 'Black type below this size, in points, must be K alone. Default: `24`.'
          maximum: 1000
          minimum: 0
          type: number
          x-default: 24
        technical_spots:
          description: 'The names of cut, crease and varnish inks, in any spelling. They are always kept and made
            to overprint, and are left out of the proof and the totals. Default: `["CutContour", "PerfCutContour",
            "Cut", "Cutter", "Cutline", "Thru-cut", "Kiss Cut", "Die Cut", "Dieline", "Crease", "Fold", "Score",
            "Perforation", "Varnish", "Spot Varnish", "Spot UV", "Stanze", "Stanzkontur", "Rillung", "Lack"]`.'
          items:
            maxLength: 127
            minLength: 1
            type: string
          maxItems: 100
          type: array
          x-default:
          - CutContour
          - PerfCutContour
          - Cut
          - Cutter
          - Cutline
          - Thru-cut
          - Kiss Cut
          - Die Cut
          - Dieline
          - Crease
          - Fold
          - Score
          - Perforation
          - Varnish
          - Spot Varnish
          - Spot UV
          - Stanze
          - Stanzkontur
          - Rillung
          - Lack
        original_preview:
          description: 'Make `original_<page>.png`: each page as it came, as a PDF viewer shows it. Default: `false`.'
          type: boolean
          x-default: false
        plates:
          description: 'Make `plate_<page>_<n>.png` for each of a page''s `inks`, from 1. Black is solid ink. Default:
            `false`.'
          type: boolean
          x-default: false
        preview_size:
          description: 'The long side of each picture of a page, in pixels. Default: `1200`.'
          maximum: 4096
          minimum: 64
          type: integer
          x-default: 1200
        ink_limit:
          anyOf:
          - maximum: 400
            minimum: 120
            type: number
          - type: 'null'
          description: The most total ink on any pixel or colour, in percent. CMYK only; by default the profile's
            own.
          x-default: null
        ink_saving:
          description: 'Replace coloured ink by black, at the same colour: from 0 (none) to 1. CMYK only. Default:
            `0`.'
          maximum: 1
          minimum: 0
          type: number
          x-default: 0
        clean_yellow:
          description: 'Print pure yellow and its tints with yellow ink alone. CMYK only. Default: `false`.'
          type: boolean
          x-default: false
        greyscale:
          description: 'Print with black ink alone. A grey target profile implies it. Default: `false`.'
          type: boolean
          x-default: false
        preset:
          description: '`standard` is our best conversion of each photograph. `consistent` is faster, and gives
            a colour the same inks in all of them. Default: `"standard"`.'
          enum:
          - standard
          - consistent
          type: string
          x-default: standard
        rich_black_areas:
          description: 'Give broad RGB black the inks of a picture''s black. A document with no colour at all stays
            K alone. Default: `true`.'
          type: boolean
          x-default: true
        overprint_black:
          description: 'Make solid K overprint where the ink limit allows, if it is type below `rich_black_size`
            or as fine as that. Default: `true`.'
          type: boolean
          x-default: true
        clean_black_type:
          description: 'Put CMYK rich black type below `rich_black_size` on K alone too. Default: `false`.'
          type: boolean
          x-default: false
        flatten:
          description: 'Make pictures of transparent areas. `auto` does so only where live transparency or overprint
            would change the look or pass the ink limit. Default: `"auto"`.'
          enum:
          - auto
          - always
          - never
          type: string
          x-default: auto
        flatten_resolution:
          description: 'The pixels per inch of flattened areas. Those that hold type or lines get twice that. Default:
            `300`.'
          maximum: 1200
          minimum: 36
          type: number
          x-default: 300
        pdf_standard:
          anyOf:
          - enum:
            - x4
            - x1a
            type: string
          - type: 'null'
          description: The PDF/X standard to meet. `x1a` flattens all transparency. By default it is `x4`, or `x1a`
            for a file that came as that.
          x-default: null
        spots:
          description: 'Whether spot inks keep their plates. `greyscale` converts them. Default: `"keep"`.'
          enum:
          - keep
          - convert
          type: string
          x-default: keep
        keep_spots:
          description: 'Spot inks that are kept though the others are converted. Default: `[]`.'
          items:
            maxLength: 127
            minLength: 1
            type: string
          maxItems: 100
          type: array
          x-default: []
        image_compression:
          description: 'How photographs are stored. The ink limit holds with either. Default: `"lossless"`.'
          enum:
          - lossless
          - jpeg
          type: string
          x-default: lossless
        jpeg_quality:
          description: 'The quality of `jpeg`. Default: `85`.'
          maximum: 100
          minimum: 1
          type: integer
          x-default: 85
        max_resolution:
          anyOf:
          - maximum: 4800
            minimum: 10
            type: number
          - type: 'null'
          description: Photographs of more than 1.5 times this many pixels per inch are downsampled to it.
          x-default: null
        fit:
          anyOf:
          - enum:
            - none
            - fill
            - contain
            type: string
          - type: 'null'
          description: 'What becomes of a page of another size than `trim_size`: nothing, or it is scaled to `fill`
            the product, or so that the product can `contain` it. By default `none`, and `fill` for a picture.'
          x-default: null
        add_bleed:
          description: 'With `bleed`, make what is missing of it, by mirroring. Default: `true`.'
          type: boolean
          x-default: true
        previews:
          description: 'Make a proof of each page. Default: `true`.'
          type: boolean
          x-default: true
      title: PdfJobOptions
      type: object
    PdfResult:
      description: Whether the PDF is ready for the press, and what to know about each page.
      properties:
        verdict:
          description: '`fail` if any finding is severe enough.'
          enum:
          - pass
          - fail
          type: string
        outcome:
          anyOf:
          - enum:
            - ready
            - needs_approval
            - rejected
            type: string
          - type: 'null'
          default: null
          description: '`rejected` if an error remains, `needs_approval` if a warning does, and else `ready`. It
            is null only in a job of an earlier version.'
        findings:
          description: By page, and the most severe first.
          items:
            $ref: '#/components/schemas/Finding'
          type: array
        pages:
          description: How many pages the document has.
          type: integer
        ink_limit:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: The total ink that the plates were held to, in percent; null for one ink.
        page_geometry:
          default: []
          description: One for each page, in order; empty if no pictures of the pages were made.
          items:
            $ref: '#/components/schemas/PageGeometry'
          type: array
        page_facts:
          default: []
          description: One for each page, in order, from its plates.
          items:
            $ref: '#/components/schemas/PageFacts'
          type: array
        pdfx:
          description: Whether `print.pdf` claims to be PDF/X.
          type: boolean
        pdf_standard:
          anyOf:
          - enum:
            - x4
            - x1a
            type: string
          - type: 'null'
          default: null
          description: The standard that `print.pdf` claims, or null.
      required:
      - verdict
      - findings
      - pages
      - pdfx
      title: PdfResult
      type: object
    Place:
      description: The worst part of the picture, and the worst pixel in it.
      properties:
        x:
          description: The pixel's column, from 0.
          type: integer
        y:
          description: The pixel's row, from 0.
          type: integer
        value:
          description: The map's value there.
          type: number
        region:
          $ref: '#/components/schemas/Region'
      required:
      - x
      - y
      - value
      - region
      title: Place
      type: object
    PlateReport:
      properties:
        mean:
          description: Mean coverage, in percent.
          type: number
        max:
          description: Highest coverage, in percent.
          type: number
      required:
      - mean
      - max
      title: PlateReport
      type: object
    PreflightJob:
      description: A job made by `POST /v1/preflight`.
      properties:
        id:
          type: string
        kind:
          const: preflight
          type: string
        status:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        progress:
          $ref: '#/components/schemas/JobProgress'
        waiting:
          anyOf:
          - $ref: '#/components/schemas/Waiting'
          - type: 'null'
          description: Why the job waits; null unless it is `queued`.
        priority:
          enum:
          - normal
          - high
          - low
          type: string
        created_at:
          format: date-time
          type: string
        started_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When a worker last took the job.
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        expires_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When the job and its files go; null until it has ended.
        preset:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `preset`.
        label:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `label`.
        webhook:
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
          description: The webhook's state; null unless one was asked for.
        profile:
          anyOf:
          - $ref: '#/components/schemas/Target'
          - type: 'null'
          description: The target profile; null for a job without one.
        options:
          $ref: '#/components/schemas/PreflightJobOptions'
          description: The options, with every default filled in.
        result:
          anyOf:
          - $ref: '#/components/schemas/PreflightResult'
          - type: 'null'
          description: Null until the job has succeeded.
        artifacts:
          additionalProperties:
            $ref: '#/components/schemas/Artifact'
          description: The files by name; empty until the job succeeds.
          type: object
        warnings:
          description: What a person should know before the file is printed.
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why the job failed; null unless it has.
      required:
      - id
      - kind
      - status
      - progress
      - waiting
      - priority
      - created_at
      - started_at
      - finished_at
      - expires_at
      - preset
      - label
      - webhook
      - profile
      - options
      - result
      - artifacts
      - warnings
      - error
      title: PreflightJob
      type: object
    PreflightJobOptions:
      additionalProperties: false
      description: The thresholds of a preflight. Any may be left out.
      properties:
        trim_size:
          anyOf:
          - type: string
          - items:
              maximum: 100000
              minimum: 1
              type: number
            maxItems: 2
            minItems: 2
            type: array
          - type: 'null'
          description: 'The finished size, either way round: `[148, 210]` in mm, or a name such as `A5`, `Letter`
            or `6 x 9 in`. A page may be 1 mm off.'
          x-default: null
        bleed:
          anyOf:
          - maximum: 50
            minimum: 0
            type: number
          - type: 'null'
          description: The bleed that the product needs on each side, in mm.
          x-default: null
        spine_bleed:
          description: 'Whether bleed is needed at the spine too. A book is bound on the left. Default: `true`.'
          type: boolean
          x-default: true
        safe_margin:
          anyOf:
          - maximum: 500
            minimum: 0
            type: number
          - type: 'null'
          description: How far type and codes must stay inside the trim, in mm.
          x-default: null
        gutter:
          anyOf:
          - maximum: 500
            minimum: 0
            type: number
          - type: 'null'
          description: The safe margin at the spine, in mm.
          x-default: null
        min_pages:
          anyOf:
          - maximum: 100000
            minimum: 1
            type: integer
          - type: 'null'
          description: The fewest pages.
          x-default: null
        max_pages:
          anyOf:
          - maximum: 100000
            minimum: 1
            type: integer
          - type: 'null'
          description: The most pages.
          x-default: null
        page_multiple:
          anyOf:
          - maximum: 128
            minimum: 1
            type: integer
          - type: 'null'
          description: The count of pages must be a multiple of this.
          x-default: null
        distance_m:
          anyOf:
          - maximum: 10000
            minimum: 0.05
            type: number
          - type: 'null'
          description: The viewing distance in metres, from which `min_resolution` follows unless it is set.
          x-default: null
        min_resolution:
          description: 'The least pixels per inch of an image, as it is placed. Default: `150`.'
          maximum: 4800
          minimum: 0
          type: number
          x-default: 150
        min_type_size:
          description: 'The smallest type, in points. Default: `5`.'
          maximum: 100
          minimum: 0
          type: number
          x-default: 5
        min_line_width:
          description: 'The thinnest line, in points. Default: `0.25`.'
          maximum: 10
          minimum: 0
          type: number
          x-default: 0.25
        min_bleed:
          description: 'The least bleed where ink reaches the edge, in mm. `bleed` replaces it. Default: `3`.'
          maximum: 50
          minimum: 0
          type: number
          x-default: 3
        max_gamut_distance:
          description: 'How far a colour may lie outside the target''s gamut, in ΔE. Default: `15`.'
          maximum: 200
          minimum: 0
          type: number
          x-default: 15
        fail_on:
          description: 'The mildest severity that makes the verdict `fail`. Default: `"error"`.'
          enum:
          - error
          - warning
          type: string
          x-default: error
        severities:
          additionalProperties:
            enum:
            - error
            - warning
            - info
            - ignore
            type: string
          description: 'The severity of findings, by their code. Default: `{}`.'
          type: object
          x-default: {}
        report:
          description: 'Also make `report.pdf`, for the customer. Default: `false`.'
          type: boolean
          x-default: false
        source_profile:
          anyOf:
          - enum:
            - srgb
            - linear_srgb
            - adobe_rgb
            - display_p3
            - rec2020
            - prophoto
            - eci_rgb_v2
            - fogra39
            - fogra29
            - fogra30
            - gracol
            - swop
            - newsprint
            type: string
          - type: 'null'
          description: 'What the document''s untagged colour is in: an RGB space, or a built-in press for CMYK.
            By default that is its output intent, or else sRGB and the target.'
          x-default: null
        rich_black_size:
          description: 'Black type below this size, in points, must be K alone. Default: `24`.'
          maximum: 1000
          minimum: 0
          type: number
          x-default: 24
        technical_spots:
          description: 'The names of cut, crease and varnish inks, in any spelling. They are always kept and made
            to overprint, and are left out of the proof and the totals. Default: `["CutContour", "PerfCutContour",
            "Cut", "Cutter", "Cutline", "Thru-cut", "Kiss Cut", "Die Cut", "Dieline", "Crease", "Fold", "Score",
            "Perforation", "Varnish", "Spot Varnish", "Spot UV", "Stanze", "Stanzkontur", "Rillung", "Lack"]`.'
          items:
            maxLength: 127
            minLength: 1
            type: string
          maxItems: 100
          type: array
          x-default:
          - CutContour
          - PerfCutContour
          - Cut
          - Cutter
          - Cutline
          - Thru-cut
          - Kiss Cut
          - Die Cut
          - Dieline
          - Crease
          - Fold
          - Score
          - Perforation
          - Varnish
          - Spot Varnish
          - Spot UV
          - Stanze
          - Stanzkontur
          - Rillung
          - Lack
        original_preview:
          description: 'Make `original_<page>.png`: each page as it came, as a PDF viewer shows it. Default: `false`.'
          type: boolean
          x-default: false
        plates:
          description: 'Make `plate_<page>_<n>.png` for each of a page''s `inks`, from 1. Black is solid ink. Default:
            `false`.'
          type: boolean
          x-default: false
        preview_size:
          description: 'The long side of each picture of a page, in pixels. Default: `1200`.'
          maximum: 4096
          minimum: 64
          type: integer
          x-default: 1200
        ink_limit:
          anyOf:
          - maximum: 400
            minimum: 100
            type: number
          - type: 'null'
          description: The most total ink on the plates, in percent. By default the target's limit, or that of the
            PDF's output intent, or 320.
          x-default: null
      title: PreflightJobOptions
      type: object
    PreflightResult:
      description: Whether the PDF can be printed as it is, and what is wrong with each page.
      properties:
        verdict:
          description: '`fail` if any finding is severe enough.'
          enum:
          - pass
          - fail
          type: string
        outcome:
          anyOf:
          - enum:
            - ready
            - needs_approval
            - rejected
            type: string
          - type: 'null'
          default: null
          description: '`rejected` if an error remains, `needs_approval` if a warning does, and else `ready`. It
            is null only in a job of an earlier version.'
        findings:
          description: By page, and the most severe first.
          items:
            $ref: '#/components/schemas/Finding'
          type: array
        pages:
          description: How many pages the document has.
          type: integer
        ink_limit:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: The total ink that the plates were held to, in percent; null for one ink.
        page_geometry:
          default: []
          description: One for each page, in order; empty if no pictures of the pages were made.
          items:
            $ref: '#/components/schemas/PageGeometry'
          type: array
        page_facts:
          default: []
          description: One for each page, in order, from its plates.
          items:
            $ref: '#/components/schemas/PageFacts'
          type: array
      required:
      - verdict
      - findings
      - pages
      title: PreflightResult
      type: object
    Preset:
      description: A profile and options under one name.
      properties:
        name:
          description: What to send as `preset`.
          type: string
        description:
          description: What the preset is for.
          type: string
        kind:
          description: The first of `kinds`.
          type: string
        kinds:
          description: The kinds of job that take it.
          items:
            type: string
          type: array
        profile:
          anyOf:
          - type: string
          - type: 'null'
          description: The target profile; null if the request names one.
        options:
          additionalProperties: true
          description: The job's options, `limits` among them.
          type: object
      required:
      - name
      - description
      - kind
      - kinds
      - profile
      - options
      title: Preset
      type: object
    PresetList:
      properties:
        presets:
          items:
            $ref: '#/components/schemas/Preset'
          type: array
      required:
      - presets
      title: PresetList
      type: object
    PrintedColour:
      description: How one colour prints.
      properties:
        colour:
          description: The colour as it was given.
          type: string
        inks:
          description: 'In percent: C, M, Y and K; K alone for one ink; or an RGB printer''s R, G and B values.'
          items:
            type: number
          type: array
        printed:
          description: How it looks in print, as sRGB hex, with the paper as white.
          type: string
        delta_e2000:
          description: The difference between the colour and its print.
          type: number
        in_gamut:
          description: Whether the press can print a colour that looks the same.
          type: boolean
      required:
      - colour
      - inks
      - printed
      - delta_e2000
      - in_gamut
      title: PrintedColour
      type: object
    Problem:
      description: What went wrong, as RFC 9457 describes.
      properties:
        type:
          description: Always `about:blank`; tell problems apart by `code`.
          type: string
        title:
          description: The name of the HTTP status.
          type: string
        status:
          description: 4xx if the request is at fault, 5xx if the service is.
          type: integer
        code:
          description: A stable name for this kind of problem.
          type: string
        detail:
          description: The cause, and what to do about it.
          type: string
      required:
      - type
      - title
      - status
      - code
      - detail
      title: Problem
      type: object
    Profile:
      description: A printer profile that jobs can name.
      properties:
        sha256:
          description: The SHA-256 of the profile's bytes.
          type: string
        description:
          description: The name that the profile gives itself.
          type: string
        colour_space:
          description: The channels of the press file.
          enum:
          - cmyk
          - rgb
          - gray
          type: string
        icc_version:
          description: The version of the ICC format, such as 2.4 or 4.3.
          type: string
        ink_limit:
          anyOf:
          - type: number
          - type: 'null'
          description: The total ink that the profile's own separations reach, in percent; null unless CMYK.
        id:
          description: What to send as `profile`.
          type: string
        origin:
          description: Where the service has it from.
          enum:
          - builtin
          - folder
          - uploaded
          type: string
        summary:
          anyOf:
          - type: string
          - type: 'null'
          description: The press and paper that a built-in profile is for.
      required:
      - sha256
      - description
      - colour_space
      - icc_version
      - ink_limit
      - id
      - origin
      - summary
      title: Profile
      type: object
    ProfileList:
      properties:
        profiles:
          items:
            $ref: '#/components/schemas/Profile'
          type: array
      required:
      - profiles
      title: ProfileList
      type: object
    Rate:
      properties:
        value:
          description: The rate, from 0 to 1.
          type: number
        low:
          description: The lower end of its 95% Wilson interval, with continuity correction.
          type: number
        high:
          description: The upper end of that interval.
          type: number
        count:
          description: The number of choices that the rate is a fraction of.
          type: integer
      required:
      - value
      - low
      - high
      - count
      title: Rate
      type: object
    Readiness:
      properties:
        status:
          description: Always `ready`.
          type: string
        workers:
          description: How many jobs can run at once.
          type: integer
      required:
      - status
      - workers
      title: Readiness
      type: object
    Region:
      description: A rectangle, in pixels from the top left of the upright picture.
      properties:
        left:
          type: integer
        top:
          type: integer
        width:
          type: integer
        height:
          type: integer
      required:
      - left
      - top
      - width
      - height
      title: Region
      type: object
    Registration:
      description: How the test picture lies on the reference.
      properties:
        x:
          description: How many pixels further right the reference's centre is in the test.
          type: number
        y:
          description: How many pixels further down it is.
          type: number
        scale_x:
          description: How many times as wide things are in the test picture.
          type: number
        scale_y:
          description: How many times as high they are.
          type: number
        rotation:
          description: How far the test picture is turned clockwise, in degrees.
          type: number
        largest:
          description: The largest displacement of any point, in pixels.
          type: number
        aligned:
          description: Whether all this was undone before scoring.
          type: boolean
        region:
          $ref: '#/components/schemas/Region'
          description: The part of the reference that was scored.
      required:
      - x
      - y
      - scale_x
      - scale_y
      - rotation
      - largest
      - aligned
      - region
      title: Registration
      type: object
    ScaleValue:
      properties:
        value:
          description: 'The value in z-scores: P(a is chosen over b) = Φ(a − b).'
          type: number
        error:
          description: The standard error of the value.
          type: number
      required:
      - value
      - error
      title: ScaleValue
      type: object
    Shift:
      description: How the reproduction differs, apart from local faults. Each figure can be limited, as `shift.cast`.
      properties:
        lightness:
          description: The mean change of L*. Positive is lighter.
          type: number
        contrast:
          description: The spread of L* over the original's. Below 1 is flatter.
          type: number
        chroma:
          description: The mean change of C*. Negative is duller.
          type: number
        a:
          description: The change of a* in greys. Positive is redder, and negative is greener.
          type: number
        b:
          description: The change of b* in greys. Positive is yellower, and negative is bluer.
          type: number
        cast:
          description: The size of the cast, which is the length of (`a`, `b`).
          type: number
        sharpness:
          description: The strength of the finest detail, over what the change of tone would leave. Below 1 is blurred,
            and above 1 is sharpened or noisy.
          type: number
        summary:
          description: The same in a few words.
          type: string
      required:
      - lightness
      - contrast
      - chroma
      - a
      - b
      - cast
      - sharpness
      - summary
      title: Shift
      type: object
    SimilarityJob:
      description: A job made by `POST /v1/similarity`.
      properties:
        id:
          type: string
        kind:
          const: similarity
          type: string
        status:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        progress:
          $ref: '#/components/schemas/JobProgress'
        waiting:
          anyOf:
          - $ref: '#/components/schemas/Waiting'
          - type: 'null'
          description: Why the job waits; null unless it is `queued`.
        priority:
          enum:
          - normal
          - high
          - low
          type: string
        created_at:
          format: date-time
          type: string
        started_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When a worker last took the job.
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        expires_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When the job and its files go; null until it has ended.
        preset:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `preset`.
        label:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `label`.
        webhook:
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
          description: The webhook's state; null unless one was asked for.
        profile:
          anyOf:
          - $ref: '#/components/schemas/Target'
          - type: 'null'
          description: The target profile; null for a job without one.
        options:
          $ref: '#/components/schemas/SimilarityJobOptions'
          description: The options, with every default filled in.
        result:
          anyOf:
          - $ref: '#/components/schemas/SimilarityResult'
          - type: 'null'
          description: Null until the job has succeeded.
        artifacts:
          additionalProperties:
            $ref: '#/components/schemas/Artifact'
          description: The files by name; empty until the job succeeds.
          type: object
        warnings:
          description: What a person should know before the file is printed.
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why the job failed; null unless it has.
      required:
      - id
      - kind
      - status
      - progress
      - waiting
      - priority
      - created_at
      - started_at
      - finished_at
      - expires_at
      - preset
      - label
      - webhook
      - profile
      - options
      - result
      - artifacts
      - warnings
      - error
      title: SimilarityJob
      type: object
    SimilarityJobOptions:
      additionalProperties: false
      description: Options of a comparison. Any may be left out.
      properties:
        page:
          anyOf:
          - minimum: 1
            type: integer
          - type: 'null'
          description: The page or frame to read, from 1. By default the first, with a warning if there are more.
          x-default: null
        source_profile:
          anyOf:
          - enum:
            - srgb
            - linear_srgb
            - adobe_rgb
            - display_p3
            - rec2020
            - prophoto
            - eci_rgb_v2
            - fogra39
            - fogra29
            - fogra30
            - gracol
            - swop
            - newsprint
            type: string
          - type: 'null'
          description: 'The colour space that the pixels are in, whatever the file says: an RGB space, or a built-in
            press for CMYK.'
          x-default: null
        preview_size:
          description: 'The maximum length of the long side of the proof and the maps, in pixels. Default: `2048`.'
          maximum: 16384
          minimum: 64
          type: integer
          x-default: 2048
        full_size:
          description: 'Make the proof and the maps as large as the picture. Default: `false`.'
          type: boolean
          x-default: false
        window:
          description: 'Side of the SSIM window in pixels; odd. Default: `9`.'
          maximum: 63
          minimum: 3
          type: integer
          x-default: 9
          x-group: papers
        c1:
          description: 'The stabilising constant of SSIM''s lightness term. Default: `1.0`.'
          maximum: 1000
          minimum: 0.01
          type: number
          x-default: 1.0
          x-group: papers
        c2:
          description: 'The stabilising constant of SSIM''s contrast and structure term. Default: `9.0`.'
          maximum: 1000
          minimum: 0.1
          type: number
          x-default: 9.0
          x-group: papers
        c3:
          description: 'Weight of the squared hue difference in IPT. Default: `0.05`.'
          maximum: 10
          minimum: 0
          type: number
          x-default: 0.05
          x-group: papers
      title: SimilarityJobOptions
      type: object
    SimilarityResult:
      description: How like the reference each test picture is.
      properties:
        tests:
          description: The test pictures, as sent and as in `index.png`.
          items:
            $ref: '#/components/schemas/ComparedPicture'
          type: array
        source:
          $ref: '#/components/schemas/SourceReport'
          description: The reference as it was read.
      required:
      - tests
      - source
      title: SimilarityResult
      type: object
    SourceReport:
      description: How the picture was read.
      properties:
        format:
          description: The file's format, found from its content.
          enum:
          - jpeg
          - png
          - tiff
          - webp
          - avif
          - heic
          - gif
          - bmp
          - psd
          - pdf
          type: string
        width:
          description: Width in pixels, after turning the picture upright.
          type: integer
        height:
          description: Height in pixels, after turning the picture upright.
          type: integer
        bit_depth:
          description: Bits for each sample in the file.
          type: integer
        colour_model:
          description: The channels of the picture; a palette counts as `rgb`.
          enum:
          - grey
          - rgb
          - cmyk
          - lab
          type: string
        colour_origin:
          description: 'Where the source colour space came from: `stated` by the client, an `embedded` ICC profile,
            what the `format` says in other ways, or `assumed`.'
          enum:
          - stated
          - embedded
          - format
          - assumed
          type: string
        colour_name:
          description: The source colour space's name, or its profile's description.
          type: string
        transparency:
          description: Whether the picture has transparent pixels.
          type: boolean
        orientation:
          description: The EXIF orientation that was applied, from 1 (none) to 8.
          type: integer
        page:
          description: The page or frame that was read, from 1.
          type: integer
        pages:
          description: How many pages or frames the file has.
          type: integer
        dpi:
          anyOf:
          - maxItems: 2
            minItems: 2
            prefixItems:
            - type: number
            - type: number
            type: array
          - type: 'null'
          description: Pixels per inch across and down; null if the file states none.
      required:
      - format
      - width
      - height
      - bit_depth
      - colour_model
      - colour_origin
      - colour_name
      - transparency
      - orientation
      - page
      - pages
      - dpi
      title: SourceReport
      type: object
    Statistics:
      description: The distribution of one metric. Like the score, the percentiles follow the weighting.
      properties:
        unweighted:
          description: The score with every pixel counting the same.
          type: number
        weighted_per_pixel:
          anyOf:
          - type: number
          - type: 'null'
          description: The sum of weight × map over the number of pixels (Pedersen 2008, Eq. 2). Null without a
            weighting or a map.
        percentiles:
          anyOf:
          - additionalProperties:
              type: number
            type: object
          - type: 'null'
          description: '`min`, `p1`, `p5`, `p50`, `p95`, `p99` and `max` of the map; null without a map.'
        worst:
          anyOf:
          - $ref: '#/components/schemas/Place'
          - type: 'null'
          description: The worst place; null if the pictures do not differ.
      required:
      - unweighted
      - weighted_per_pixel
      - percentiles
      - worst
      title: Statistics
      type: object
    StudyJob:
      description: A job made by `POST /v1/study`.
      properties:
        id:
          type: string
        kind:
          const: study
          type: string
        status:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        progress:
          $ref: '#/components/schemas/JobProgress'
        waiting:
          anyOf:
          - $ref: '#/components/schemas/Waiting'
          - type: 'null'
          description: Why the job waits; null unless it is `queued`.
        priority:
          enum:
          - normal
          - high
          - low
          type: string
        created_at:
          format: date-time
          type: string
        started_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When a worker last took the job.
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        expires_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When the job and its files go; null until it has ended.
        preset:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `preset`.
        label:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `label`.
        webhook:
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
          description: The webhook's state; null unless one was asked for.
        profile:
          anyOf:
          - $ref: '#/components/schemas/Target'
          - type: 'null'
          description: The target profile; null for a job without one.
        options:
          $ref: '#/components/schemas/StudyOptions'
          description: The options, with every default filled in.
        result:
          anyOf:
          - $ref: '#/components/schemas/StudyReport'
          - type: 'null'
          description: Null until the job has succeeded.
        artifacts:
          additionalProperties:
            $ref: '#/components/schemas/Artifact'
          description: The files by name; empty until the job succeeds.
          type: object
        warnings:
          description: What a person should know before the file is printed.
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why the job failed; null unless it has.
      required:
      - id
      - kind
      - status
      - progress
      - waiting
      - priority
      - created_at
      - started_at
      - finished_at
      - expires_at
      - preset
      - label
      - webhook
      - profile
      - options
      - result
      - artifacts
      - warnings
      - error
      title: StudyJob
      type: object
    StudyOptions:
      additionalProperties: false
      description: Options of a study. Any may be left out.
      properties:
        model:
          anyOf:
          - enum:
            - thurstone
            - conjoint
            type: string
          - type: 'null'
          description: '`thurstone` gives each stimulus a value of its own. `conjoint` makes it the sum of one for
            each of its parameters'' levels, and is the default if `levels` is supplied.'
          x-default: null
        individualise:
          description: 'Also give each image a scale of its own. Default: `true`.'
          type: boolean
          x-default: true
        mixture:
          description: 'What α mixes with the common scale. `published` is Barańczuk''s: a scale from the image''s
            choices alone. `shrunk` first draws that toward the common one, which steadies it. Default: `"shrunk"`.'
          enum:
          - shrunk
          - published
          type: string
          x-default: shrunk
        folds:
          description: 'The number of folds in the cross-validation. Default: `10`.'
          maximum: 20
          minimum: 2
          type: integer
          x-default: 10
        seed:
          description: 'Decides which choices fall into which fold. Default: `0`.'
          maximum: 4294967295
          minimum: 0
          type: integer
          x-default: 0
        better:
          additionalProperties:
            enum:
            - higher
            - lower
            type: string
          description: 'Which way a metric of `scores` points, as `{"sharpness": "higher"}`. Ours are known by name.
            For any other the default is to learn it from the choices.'
          maxProperties: 100
          type: object
        encoding:
          anyOf:
          - enum:
            - cp874
            - cp1250
            - cp1251
            - cp1252
            - cp1253
            - cp1254
            - cp1255
            - cp1256
            - cp1257
            - cp1258
            - koi8_r
            - mac_roman
            - gbk
            - gb18030
            - big5
            - shift_jis
            - cp932
            - euc_jp
            - euc_kr
            - cp949
            type: string
          - type: 'null'
          description: The encoding of tables that are not Unicode. By default `cp1252`, with a warning.
          x-default: null
      title: StudyOptions
      type: object
    StudyReport:
      description: A hit rate is the fraction of choices that are predicted. Ties are left out; a draw counts half.
      properties:
        model:
          enum:
          - thurstone
          - conjoint
          type: string
        counts:
          $ref: '#/components/schemas/Counts'
          description: The size of the study.
        scale:
          additionalProperties:
            $ref: '#/components/schemas/ScaleValue'
          description: Each stimulus's scale value, the best first.
          type: object
        part_worths:
          anyOf:
          - additionalProperties:
              additionalProperties:
                $ref: '#/components/schemas/ScaleValue'
              type: object
            type: object
          - type: 'null'
          description: The worth of each level of each parameter; null unless the model is `conjoint`.
        win_rates:
          additionalProperties:
            $ref: '#/components/schemas/Rate'
          description: How often each stimulus was chosen, ties left out.
          type: object
        folds:
          description: 'The number of folds used: at most one for each choice that is no tie.'
          type: integer
        hit_rate:
          anyOf:
          - $ref: '#/components/schemas/Rate'
          - type: 'null'
          description: The scale's hit rate on choices that it was not fitted to.
        individualised:
          anyOf:
          - $ref: '#/components/schemas/Individualised'
          - type: 'null'
          description: The images' own scales; null if not asked for, or if a warning says why.
        image_scales:
          additionalProperties:
            additionalProperties:
              type: number
            type: object
          default: {}
          description: 'With `scores`: each image''s scale from its own choices alone, by stimulus. An image is
            left out if those do not link its stimuli.'
          type: object
        metrics:
          additionalProperties:
            $ref: '#/components/schemas/MetricFit'
          description: How well each metric of `scores` predicts choices.
          type: object
        delta_e_lc:
          anyOf:
          - $ref: '#/components/schemas/Combination'
          - type: 'null'
          description: Null unless `scores` has `delta_e76` and `delta_lc`.
      required:
      - model
      - counts
      - scale
      - part_worths
      - win_rates
      - folds
      - hit_rate
      - individualised
      - metrics
      - delta_e_lc
      title: StudyReport
      type: object
    Target:
      description: The printer profile that a job was given.
      properties:
        id:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `profile`; null for a `profile_file`.
        description:
          description: The name inside the profile.
          type: string
        sha256:
          description: The digest of the profile's bytes.
          type: string
      required:
      - id
      - description
      - sha256
      title: Target
      type: object
    UnprintableColour:
      description: A group of like colours that the press cannot print.
      properties:
        share:
          description: The fraction of the picture that has these colours.
          type: number
        original:
          description: Their mean colour, as sRGB hex.
          type: string
        printed:
          description: The mean colour that they print as, as sRGB hex.
          type: string
        delta_e2000:
          description: The difference between those two.
          type: number
      required:
      - share
      - original
      - printed
      - delta_e2000
      title: UnprintableColour
      type: object
    VisibilityJob:
      description: A job made by `POST /v1/visibility`.
      properties:
        id:
          type: string
        kind:
          const: visibility
          type: string
        status:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
        progress:
          $ref: '#/components/schemas/JobProgress'
        waiting:
          anyOf:
          - $ref: '#/components/schemas/Waiting'
          - type: 'null'
          description: Why the job waits; null unless it is `queued`.
        priority:
          enum:
          - normal
          - high
          - low
          type: string
        created_at:
          format: date-time
          type: string
        started_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When a worker last took the job.
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        expires_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When the job and its files go; null until it has ended.
        preset:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `preset`.
        label:
          anyOf:
          - type: string
          - type: 'null'
          description: What was sent as `label`.
        webhook:
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
          description: The webhook's state; null unless one was asked for.
        profile:
          anyOf:
          - $ref: '#/components/schemas/Target'
          - type: 'null'
          description: The target profile; null for a job without one.
        options:
          $ref: '#/components/schemas/VisibilityJobOptions'
          description: The options, with every default filled in.
        result:
          anyOf:
          - $ref: '#/components/schemas/VisibilityResult'
          - type: 'null'
          description: Null until the job has succeeded.
        artifacts:
          additionalProperties:
            $ref: '#/components/schemas/Artifact'
          description: The files by name; empty until the job succeeds.
          type: object
        warnings:
          description: What a person should know before the file is printed.
          items:
            $ref: '#/components/schemas/Notice'
          type: array
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why the job failed; null unless it has.
      required:
      - id
      - kind
      - status
      - progress
      - waiting
      - priority
      - created_at
      - started_at
      - finished_at
      - expires_at
      - preset
      - label
      - webhook
      - profile
      - options
      - result
      - artifacts
      - warnings
      - error
      title: VisibilityJob
      type: object
    VisibilityJobOptions:
      additionalProperties: false
      description: Options of a simulation. Any may be left out.
      properties:
        page:
          anyOf:
          - minimum: 1
            type: integer
          - type: 'null'
          description: The page or frame to read, from 1. By default the first, with a warning if there are more.
          x-default: null
        source_profile:
          anyOf:
          - enum:
            - srgb
            - linear_srgb
            - adobe_rgb
            - display_p3
            - rec2020
            - prophoto
            - eci_rgb_v2
            - fogra39
            - fogra29
            - fogra30
            - gracol
            - swop
            - newsprint
            type: string
          - type: 'null'
          description: 'The colour space that the pixels are in, whatever the file says: an RGB space, or a built-in
            press for CMYK.'
          x-default: null
        preview_size:
          description: 'The maximum length of the long side of the proof and the maps, in pixels. Default: `2048`.'
          maximum: 16384
          minimum: 64
          type: integer
          x-default: 2048
        full_size:
          description: 'Make the proof and the maps as large as the picture. Default: `false`.'
          type: boolean
          x-default: false
        luminance:
          description: 'The luminance that the simulated viewer is adapted to, in cd/m². Default: `80.0`.'
          maximum: 100000
          minimum: 0.01
          type: number
          x-default: 80.0
        surround:
          anyOf:
          - maximum: 100000
            minimum: 0.001
            type: number
          - type: 'null'
          description: The luminance around the picture, in cd/m²; by default the same as `luminance`.
          x-default: null
        masking:
          description: 'Let busy areas hide faint detail from the simulated viewer. Default: `true`.'
          type: boolean
          x-default: true
        masking_model:
          description: '`published` raises the threshold by Eq. 7 of Pedersen, Liu and Farup (2013). `normalised`
            divides that by its value at the threshold, and so removes less. Default: `"normalised"`.'
          enum:
          - normalised
          - published
          type: string
          x-default: normalised
        distance_m:
          description: 'The viewing distance, in metres. Default: `4.0`.'
          maximum: 10000
          minimum: 0.05
          type: number
          x-default: 4.0
        dpi:
          anyOf:
          - maximum: 30000
            minimum: 1
            type: number
          - type: 'null'
          description: Pixels per inch as the picture is seen; for oblong pixels, in the finer direction. By default
            what the picture states, or else 300.
          x-default: null
        method:
          description: '`contourlet` is the method of Pedersen, Liu and Farup (2013). `wavelet` and `bilateral`
            are the two that they compare it with. Default: `"contourlet"`.'
          enum:
          - contourlet
          - wavelet
          - bilateral
          type: string
          x-default: contourlet
      title: VisibilityJobOptions
      type: object
    VisibilityResult:
      description: How the picture is seen, and how much of it is lost.
      properties:
        dpi:
          description: The resolution that was used; for oblong pixels, the finer one.
          type: number
        width_m:
          description: The picture's width at that resolution, in metres.
          type: number
        height_m:
          description: The picture's height at that resolution, in metres.
          type: number
        pixels_per_degree:
          description: Pixels per degree of visual angle, as modelled.
          type: number
        loss:
          $ref: '#/components/schemas/Loss'
        source:
          $ref: '#/components/schemas/SourceReport'
          description: The picture as it was read.
      required:
      - dpi
      - width_m
      - height_m
      - pixels_per_degree
      - loss
      - source
      title: VisibilityResult
      type: object
    Waiting:
      description: Why a job has not started, or must start again.
      properties:
        code:
          description: A stable name for the cause.
          type: string
        detail:
          description: The cause, for people to read.
          type: string
      required:
      - code
      - detail
      title: Waiting
      type: object
    Webhook:
      description: Where the job's end is reported, and how the delivery has gone.
      properties:
        url:
          type: string
        status:
          enum:
          - pending
          - delivered
          - failed
          type: string
        tries:
          description: How often it has been sent.
          type: integer
        last_outcome:
          anyOf:
          - type: string
          - type: 'null'
          description: The last try's HTTP status or error, for people to read.
      required:
      - url
      - status
      - tries
      - last_outcome
      title: Webhook
      type: object
  responses:
    Malformed:
      description: It cannot be parsed.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Bad Request
            status: 400
            code: malformed_request
            detail: The multipart body is cut off.
    NoKey:
      description: The API key is missing or unknown.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Unauthorized
            status: 401
            code: missing_key
            detail: Send your API key.
    Forbidden:
      description: The host, site or link is not allowed.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Forbidden
            status: 403
            code: expired_link
            detail: This link has expired.
    NotFound:
      description: There is no such thing.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Not Found
            status: 404
            code: job_not_found
            detail: There is no job `5f0c`.
    Conflict:
      description: The job's status forbids it.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Conflict
            status: 409
            code: job_not_finished
            detail: The job is running.
    Gone:
      description: The file is lost.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Gone
            status: 410
            code: artifact_lost
            detail: '`print.tif` is missing from storage.'
    Changed:
      description: '`If-Match` fails.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Precondition Failed
            status: 412
            code: precondition_failed
            detail: The file does not match `If-Match`.
    TooLarge:
      description: Too many bytes or pixels.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Content Too Large
            status: 413
            code: field_too_large
            detail: '`options` has too many bytes.'
    NotAForm:
      description: The body is not a form.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Unsupported Media Type
            status: 415
            code: unsupported_media_type
            detail: Send multipart/form-data.
    BadRange:
      description: '`Range` is outside the file.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Requested Range Not Satisfiable
            status: 416
            code: range_not_satisfiable
            detail: There is no such range.
    Refused:
      description: The input cannot be used.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Unprocessable Content
            status: 422
            code: unknown_option
            detail: There is no option `inklimit`.
    TooMany:
      description: The queue is full, or the key is over its rate.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Too Many Requests
            status: 429
            code: queue_full
            detail: Send it again later.
      headers:
        Retry-After:
          description: Seconds to wait before trying again.
          schema:
            type: string
    Fault:
      description: The service is at fault.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Internal Server Error
            status: 500
            code: internal_error
            detail: The service failed unexpectedly.
    Unavailable:
      description: Try again later.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Service Unavailable
            status: 503
            code: queue_unavailable
            detail: The job queue cannot be reached.
      headers:
        Retry-After:
          description: Seconds to wait before trying again.
          schema:
            type: string
    StorageFull:
      description: The disk is full.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Insufficient Storage
            status: 507
            code: storage_full
            detail: The service's disk is full.
  securitySchemes:
    apiKey:
      type: http
      scheme: bearer
