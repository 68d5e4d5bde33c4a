(local version :1.1.0)

(fn dim [lamp level]
  (tset lamp :level level))

{: version : dim}
