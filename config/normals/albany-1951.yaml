# Albany, New York: the monthly means of one year, 1951, from Arens et al. (1980).
# They show the method. For real work, use means over many years.
units: si
mean_of: hours
dry_bulb: [-2.79, -2.74, 2.06, 8.86, 15.28, 18.73, 22.04, 19.42, 15.52, 10.3, 1.11, -2.47]
daily_sd: [5.6, 6.2, 3.7, 3.1, 4.4, 3.3, 2.1, 2.6, 3.9, 4.4, 5.2, 8.4]
daily_range: [10.4, 8.5, 8.9, 10.7, 13.1, 11.2, 11.5, 12.3, 12.2, 12.1, 9.0, 10.6]
dew_point: [-7.0, -7.2, -2.8, 2.3, 7.1, 12.6, 16.1, 15.0, 11.1, 6.3, -3.4, -6.5]
wind_speed: [4.57, 4.55, 4.57, 4.18, 3.3, 3.21, 3.16, 2.33, 3.0, 3.51, 3.78, 3.71]
daytime_cloud: [7.66, 6.51, 7.48, 6.64, 5.94, 7.15, 6.38, 6.54, 5.82, 6.29, 7.0, 6.47]
